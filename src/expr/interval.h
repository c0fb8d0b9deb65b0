/* Interval arithmetic, over all of MPFR's range of exponents.
 *
 * Ends are rounded outward. So an interval also holds whatever the same steps give at any higher
 * precision, and what is exact, as 0 and 1 usually are, stays exact.
 */
#pragma once

#include "base/big.h"

enum { INTERVAL_BITS = 64 };

/* A number that carries its own digits, so that it can be passed by value. */
struct interval_end {
    mpfr_t number;
    mp_limb_t digits[INTERVAL_BITS / GMP_NUMB_BITS];
};

/* An interval is either finite or unknown, and whatever is made from an unknown one is unknown. */
struct interval {
    struct interval_end low, high;
};

struct interval interval_unknown(void);
struct interval interval_between(double low, double high);
struct interval interval_of_number(const mpfr_t number);
struct interval interval_of_digits(const char *digits);
struct interval interval_of_pi(void);

mpfr_ptr interval_low(struct interval *a);
mpfr_ptr interval_high(struct interval *a);

/* Each of these is false for an unknown interval. */
bool interval_is_known(struct interval a);
bool interval_is_zero(struct interval a);
bool interval_is_positive(struct interval a);
bool interval_is_within(struct interval a, struct interval outer);

struct interval interval_hull(struct interval a, struct interval b);
struct interval interval_overlap(struct interval a, struct interval b); /* which they must have */

struct interval interval_negate(struct interval a);
struct interval interval_abs(struct interval a);
struct interval interval_add(struct interval a, struct interval b);
struct interval interval_sub(struct interval a, struct interval b);
struct interval interval_mul(struct interval a, struct interval b);
struct interval interval_div(struct interval a, struct interval b);
struct interval interval_min(struct interval a, struct interval b);
struct interval interval_max(struct interval a, struct interval b);
struct interval interval_hypot(struct interval a, struct interval b);

/* Unknown unless the power is surely real. */
struct interval interval_pow(struct interval a, struct interval b);

struct interval interval_sin(struct interval a);
struct interval interval_cos(struct interval a);

/* Applies a function that never falls, such as mpfr_exp. */
struct interval interval_rise(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t),
                              struct interval a);
