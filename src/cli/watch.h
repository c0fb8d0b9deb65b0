/* Waiting for a file to be saved.
 *
 * It looks at the name ten times a second. Unlike a subscription to the file, that follows editors
 * that save by rename, symbolic links, and folders shared over a network or with a container.
 */
#pragma once

#include "base/monitor.h"

#include <sys/stat.h>

struct watch {
    const char *path;
    struct stat seen;
};

/* Saves count from here on. The file must be a regular one. */
bool watch_start(struct watch *watch, const char *path, struct error *err);

/* Returns once the file has changed and come to rest. Fails only when stopped. */
bool watch_wait(struct watch *watch, struct monitor *monitor, struct error *err);
