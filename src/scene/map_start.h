/* Where orbits should start on a map of c, for a formula that does not say. */
#pragma once

#include "scene/shot.h"

/* An expression for `z0`, or NULL if the formula's own start will do. That is 0 for a typed one,
 * and 0 shows nothing where it never moves, as in c*sin(z), or is a pole. Overwrites the shot's z,
 * c, n and pixel. */
const char *map_start(struct shot *shot);
