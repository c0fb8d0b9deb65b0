/* What the page needs to know, as JSON. page/types.js gives the shapes. */
#pragma once

#include "scene/scene.h"

/* The key table, and the built-in palettes with their colours. */
void describe_keys(struct text *out);

/* The film's size and timing, and what the top level and each keyframe say, as they spell it. */
void describe_outline(const struct scene *scene, struct text *out);

/* The resolved values at `frame`, the colours of its palette, and its map_start(). */
bool describe_instant(const struct scene *scene, double frame, struct text *out, struct error *err);

/* Points along the path of c; null where c is the pixel. */
void describe_path(const struct scene *scene, struct text *out);

/* The orbit of `point`, a pair of decimals, followed for as long as is quick. */
bool describe_orbit(const struct scene *scene, double frame, const char *const point[2],
                    struct text *out, struct error *err);
