/* Zooms, which are measured and blended by their logarithms. */
#pragma once

#include "base/big.h"

/* log10 of it, at any size. */
double zoom_depth(const mpfr_t zoom);

/* from (to / from)^share */
void zoom_blend(mpfr_t out, const mpfr_t from, const mpfr_t to, const mpfr_t share);
