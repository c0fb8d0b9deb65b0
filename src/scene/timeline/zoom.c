#include "scene/timeline/zoom.h"

#include <math.h>

#define NEAREST MPFR_RNDN

/* An error in the zoom only scales the picture, so its powers need no more bits at any depth. */
enum { POWER_BITS = 224 };

double zoom_depth(const mpfr_t zoom)
{
    MPFR_DECL_INIT(rounded, 64);
    MPFR_DECL_INIT(depth, 53);
    mpfr_set(rounded, zoom, NEAREST);
    double plain = mpfr_get_d(zoom, NEAREST);
    if (isnormal(plain))
        return log10(plain);
    mpfr_log10(depth, rounded, NEAREST);
    return mpfr_get_d(depth, NEAREST);
}

void zoom_blend(mpfr_t out, const mpfr_t from, const mpfr_t to, const mpfr_t share)
{
    MPFR_DECL_INIT(factor, POWER_BITS);
    MPFR_DECL_INIT(exponent, POWER_BITS);
    mpfr_set(exponent, share, NEAREST);
    mpfr_div(factor, to, from, NEAREST);
    mpfr_pow(factor, factor, exponent, NEAREST);
    mpfr_mul(out, from, factor, NEAREST);
}
