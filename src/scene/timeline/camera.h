/* The camera: the rules that tie `center` to `zoom`. */
#pragma once

#include "scene/scene.h"
#include "scene/timeline/moment.h"

/* Decides for each move of the centre whether it follows the zoom, and whether it has a pivot.
 * Moves that a fixed effort does not reach have no pivot, and each shot decides the rest. */
void camera_plan(struct timeline *timeline);

/* The flight into `to` takes off at the last keyframe before it that sets either key. */
double camera_takeoff(const struct timeline *timeline, const struct track_entry *to);

bool camera_zoom(struct moment *moment, struct big *zoom);
bool camera_center(struct moment *moment, struct big *center);

/* See scene_pivot(). */
bool camera_pivot(const struct timeline *timeline, double frame, struct big *pivot,
                  struct pivot_span *span);
