/* In the paper's terms, the way has length u and is followed by r from r0 to r1:
 *
 *     w(r)        = w0 cosh r0 / cosh r
 *     gone(r)     = w0 sinh(r - r0) / (2 cosh r)
 *     u - gone(r) = w1 sinh(r1 - r) / (2 cosh r)
 *
 * None of these subtracts nearly equal numbers, and the nearer end is never farther away than the
 * view is wide. So, measured from that end, a few bits serve at any depth.
 */
#include "scene/timeline/flight.h"

#include "scene/timeline/zoom.h"

#define NEAREST MPFR_RNDN

enum { FLIGHT_BITS = 128 };

struct course {
    mpfr_t length, widths[2], ends[2], r;
};

/* r0 = -asinh((w1^2 - w0^2 + 4 u^2) / (4 w0 u)); r1 is its mirror image. */
static void find_end(struct course *course, int end)
{
    mpfr_ptr r = course->ends[end], own = course->widths[end], other = course->widths[!end];
    MPFR_DECL_INIT(term, FLIGHT_BITS);
    mpfr_fmms(r, other, other, own, own, NEAREST);
    mpfr_div_2ui(r, r, 2, NEAREST);
    mpfr_fma(r, course->length, course->length, r, NEAREST);
    mpfr_mul(term, own, course->length, NEAREST);
    mpfr_div(r, r, term, NEAREST);
    mpfr_asinh(r, r, NEAREST);
    mpfr_mul_si(r, r, end ? 1 : -1, NEAREST);
}

/* The signed share of the straight line that lies between that end and r. */
static void find_offset(mpfr_t offset, const struct course *course, int end, const mpfr_t cosh_r)
{
    mpfr_sub(offset, course->r, course->ends[end], NEAREST);
    mpfr_sinh(offset, offset, NEAREST);
    mpfr_mul(offset, offset, course->widths[end], NEAREST);
    mpfr_div(offset, offset, cosh_r, NEAREST);
    mpfr_div(offset, offset, course->length, NEAREST);
    mpfr_div_2ui(offset, offset, 1, NEAREST);
}

static void cross(struct course *course, const struct viewpoint *const views[2],
                  const struct big *line, double share, struct big *center, struct big *zoom)
{
    MPFR_DECL_INIT(cosh_r, FLIGHT_BITS);
    MPFR_DECL_INIT(factor, FLIGHT_BITS);
    find_end(course, 0);
    find_end(course, 1);
    mpfr_sub(course->r, course->ends[1], course->ends[0], NEAREST);
    mpfr_mul_d(course->r, course->r, share, NEAREST);
    mpfr_add(course->r, course->r, course->ends[0], NEAREST);
    mpfr_cosh(cosh_r, course->r, NEAREST);
    if (zoom) {
        mpfr_cosh(factor, course->ends[0], NEAREST);
        mpfr_div(factor, cosh_r, factor, NEAREST);
        mpfr_mul(zoom->re, views[0]->zoom.re, factor, NEAREST);
    }
    if (center) {
        find_offset(factor, course, 0, cosh_r);
        int end = mpfr_cmp_d(factor, 0.5) > 0;
        if (end)
            find_offset(factor, course, end, cosh_r);
        mpfr_fma(center->re, line->re, factor, views[end]->center.re, NEAREST);
        mpfr_fma(center->im, line->im, factor, views[end]->center.im, NEAREST);
    }
}

void flight_at(const struct viewpoint *from, const struct viewpoint *to, double share,
               struct big *center, struct big *zoom)
{
    const struct viewpoint *const views[2] = {from, to};
    struct course course;
    struct big line;
    big_init(&line, FLIGHT_BITS);
    big_sub(&line, &to->center, &from->center);
    mpfr_inits2(FLIGHT_BITS, course.length, course.widths[0], course.widths[1], course.ends[0],
                course.ends[1], course.r, (mpfr_ptr)NULL);
    mpfr_hypot(course.length, line.re, line.im, NEAREST);
    for (int end = 0; end < 2; end++)
        mpfr_ui_div(course.widths[end], 4, views[end]->zoom.re, NEAREST);

    if (zoom)
        big_set(zoom, &from->zoom);
    if (center)
        big_set(center, &from->center);
    if (!big_is_zero(&line)) {
        cross(&course, views, &line, share, center, zoom);
    } else if (zoom) {
        mpfr_set_d(course.r, share, NEAREST);
        zoom_blend(zoom->re, from->zoom.re, to->zoom.re, course.r);
    }
    mpfr_clears(course.length, course.widths[0], course.widths[1], course.ends[0], course.ends[1],
                course.r, (mpfr_ptr)NULL);
    big_clear(&line);
}
