/* From the timeline to a shot. */
#pragma once

#include "scene/shot.h"
#include "scene/timeline/timeline.h"

/* `incoming` is the keyframe whose fade's incoming picture is wanted, or NULL. */
bool timeline_shot(const struct timeline *timeline, double frame, const struct keyframe *incoming,
                   struct shot *shot, struct error *err);
