/* The scenes that are built into the program. */
#pragma once

#include "base/embedded.h"
#include "base/error.h"

/* In order of their names; NULL past the last. */
const struct embedded_file *gallery_scene(size_t index);

const struct embedded_file *gallery_find(const char *name, struct error *err);

/* The comment on the scene's first line, or ""; release it with free(). */
char *gallery_description(const struct embedded_file *scene);
