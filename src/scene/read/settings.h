/* --set: changes to a scene's JSON before it is read. */
#pragma once

#include "scene/read/reader.h"

/* Applies "KEY=VALUE" to `root`. Returns the document that the changed tree now points into, or
 * NULL after an error. */
struct json_document *setting_apply(struct reader *reader, struct json *root, const char *text);
