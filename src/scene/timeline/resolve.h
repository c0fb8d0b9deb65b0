/* From the timeline to a shot. */
#pragma once

#include "scene/shot.h"
#include "scene/timeline/timeline.h"

/* `incoming` is the keyframe whose fade's incoming picture is wanted, or NULL. */
bool timeline_shot(const struct timeline *timeline, double frame, const struct keyframe *incoming,
                   struct shot *shot, struct error *err);

/* A shot at the ordinary precision whatever its depth, so good for anything but drawing. False if
 * it fails or costs more than `effort` has. */
bool timeline_sketch(const struct timeline *timeline, double frame, struct effort *effort,
                     struct shot *shot);
