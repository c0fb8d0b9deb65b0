/* The camera: the rules that tie `center` to `zoom`. */
#pragma once

#include "scene/scene.h"
#include "scene/timeline/moment.h"

/* Decides for each move of the centre whether it follows the zoom, and whether it has a pivot. */
void camera_plan(struct timeline *timeline);

bool camera_zoom(struct moment *moment, struct big *zoom);
bool camera_center(struct moment *moment, struct big *center);

/* See scene_pivot(). */
bool camera_pivot(const struct timeline *timeline, double frame, struct big *pivot,
                  struct pivot_span *span);
