/* The points where a polynomial's slope is zero. Deep zooms need an orbit from each. */
#pragma once

#include "expr/circuit.h"

enum { MOST_CRITICAL_POINTS = 16 };

/* Finds the distinct roots of `slope`, a polynomial in z of at most `degree`, to the precision of
 * `pixel`. Returns how many of `points` it initialised: none if there are too many. */
int critical_points(const struct circuit *circuit, struct wires slope, int degree,
                    const struct big *pixel, struct big points[MOST_CRITICAL_POINTS]);
