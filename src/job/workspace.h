/* The hidden folder beside an output that holds its unfinished work: .NAME.work for NAME.
 *
 * One run at a time has it. The lock ends with its process, however that ends.
 */
#pragma once

#include "base/error.h"

/* Fails if another run has it. */
struct workspace *workspace_create(const char *output, struct error *err);

/* Removes the folder if no work is left in it. */
void workspace_destroy(struct workspace **workspace);

const char *workspace_path(const struct workspace *workspace);

/* Removes all but the regular files whose names start with `kept`, which may be NULL. */
void workspace_sweep(struct workspace *workspace, const char *kept);
