/* Proofs, by interval arithmetic, that values stay finite and in range over a whole film. What is
 * proved need not be worked out frame by frame, which matters when there are millions. */
#pragma once

#include "scene/timeline/timeline.h"

struct bounds;

struct bounds *bounds_create(const struct timeline *timeline);
void bounds_destroy(struct bounds **bounds);

/* False means only that there is no proof. Values that do not move are taken as checked. */
bool bounds_prove(const struct bounds *bounds, const struct track *track);

/* The same, from `entry` up to the next. */
bool bounds_prove_entry(const struct bounds *bounds, const struct track *track,
                        const struct track_entry *entry);
