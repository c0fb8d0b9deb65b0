/* Turns other programs' location files into scenes. */
#pragma once

#include "scene/diagnostics.h"

struct import_params {
    const char *name; /* the file's; its extension tells the format */
    const void *bytes;
    size_t length;
    const char *entry; /* which of a .par file's entries; NULL for the first */
    double dive;       /* seconds of zooming in from the whole set; 0 to stay at the place */
};

/* The scene's text, to be freed; or NULL if `diagnostics` gained an error. */
char *import_scene(const struct import_params *params, struct diagnostics *diagnostics);

/* The name without folder and extension, ".f3.toml" counting as one; to be freed. */
char *import_stem(const char *name);
