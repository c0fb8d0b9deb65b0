/* Centripetal Catmull-Rom curves, followed at constant speed.
 *
 * Only differences between points are kept, so a curve may be of any size and lie at any depth.
 */
#pragma once

#include "base/big.h"

struct spline;

/* `points` are finite, and there is at least one. */
struct spline *spline_create(const struct big *points, size_t count, bool closed);
void spline_destroy(struct spline **spline);

/* The point at `share` (0 to 1) of the length is points[the result] + offset. */
size_t spline_at(const struct spline *spline, double share, struct big *offset);
