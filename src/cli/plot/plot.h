/* `inspect --plot`: a chart of each value that changes, and the path of c over the set. */
#pragma once

#include "scene/scene.h"

/* Appends an SVG document about frames `first` to `last`. */
bool plot_write(const struct scene *scene, int64_t first, int64_t last, struct text *out,
                struct error *err);
