/* Eases: how far a value has come when a share of the time has passed. */
#pragma once

#include "base/error.h"

struct ease {
    enum ease_kind { EASE_LINEAR, EASE_HOLD, EASE_SMOOTH, EASE_BEZIER, EASE_STEPS } kind;
    double numbers[4]; /* x1, y1, x2, y2; or the number of steps */
};

/* Reads a name, "cubic-bezier(a,b,c,d)" or "steps(n)". */
bool ease_parse(const char *text, struct ease *ease, struct error *err);

/* For `share` from 0 up to but excluding 1. `smooth` depends on the values, and is linear here. */
double ease_apply(const struct ease *ease, double share);

/* Bounds on what it gives for any share from `first` to `last`. */
void ease_bounds(const struct ease *ease, double first, double last, double *low, double *high);

/* True if it can leave the range from 0 to 1. */
bool ease_overshoots(const struct ease *ease);

/* The slope of a monotone cubic (PCHIP) at one end of an interval, relative to the interval's
 * secant. The neighbouring interval is `span_ratio` times as long and rises `rise_ratio` times as
 * much. */
double smooth_slope(double span_ratio, double rise_ratio);

/* The cubic from 0 to 1 that has those slopes. */
double smooth_apply(double first_slope, double last_slope, double share);
