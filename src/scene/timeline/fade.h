/* Fades, as layers that are summed. */
#pragma once

#include "scene/scene.h"
#include "scene/timeline/timeline.h"

/* Marks the keyframes where something jumps, and lists the fades that show anything. */
void fades_plan(struct timeline *timeline);

/* See scene_layers(). A layer's `fade` is 1 + the index of its keyframe. */
size_t fades_layers(const struct timeline *timeline, double frame,
                    struct layer layers[MOST_LAYERS]);
