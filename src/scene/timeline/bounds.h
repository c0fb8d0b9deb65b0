/* Bounds on a timeline's values over a stretch of time, by interval arithmetic. What they prove
 * need not be worked out frame by frame, nor at a deep zoom's precision. */
#pragma once

#include "expr/interval.h"
#include "scene/timeline/timeline.h"

struct bounds;

/* Whatever `effort` cannot afford is unknown. */
struct bounds *bounds_create(const struct timeline *timeline, struct effort *effort);
void bounds_destroy(struct bounds **bounds);

/* Chooses the instants from `first` to `last`. With `incoming`, they include the incoming pictures
 * of that keyframe's fade and of all earlier ones. */
void bounds_seek(struct bounds *bounds, double first, double last, const struct keyframe *incoming);

struct interval bounds_of_zoom(struct bounds *bounds);

/* True if the track, or one entry's value, is surely finite, in range, and real where it must be.
 */
bool bounds_prove_track(struct bounds *bounds, const struct track *track);
bool bounds_prove_entry(struct bounds *bounds, const struct track *track,
                        const struct track_entry *entry);
