/* The way from one entry of a track to the next. */
#include "scene/timeline/moment.h"

#include "base/memory.h"
#include "scene/timeline/zoom.h"

#include <math.h>

#define NEAREST MPFR_RNDN

enum { BLEND_COST = 1000, LOG_BLEND_COST = 8000 }; /* nanoseconds */

struct blend {
    struct moment *moment;
    const struct track *track;
    const struct track_entry *from, *to;
    int channel;
    struct big start, end;
};

static mpfr_ptr part_of(struct big *number, int part)
{
    return part ? number->im : number->re;
}

static void find_rise(mpfr_t rise, const struct blend *blend, const mpfr_t from, const mpfr_t to)
{
    if (blend->track->key->motion == MOTION_BLEND_LOG) {
        mpfr_sub(rise, to, from, NEAREST);
        mpfr_div(rise, rise, mpfr_sgn(rise) > 0 ? from : to, NEAREST);
        bool falls = mpfr_sgn(rise) < 0;
        mpfr_abs(rise, rise, NEAREST);
        mpfr_log1p(rise, rise, NEAREST);
        mpfr_setsign(rise, rise, falls, NEAREST);
    } else {
        mpfr_sub(rise, to, from, NEAREST);
    }
}

/* The slopes of both parts at the start or the end of a `smooth` blend. */
static bool find_slopes(struct blend *blend, bool at_end, double slopes[2])
{
    const struct track *track = blend->track;
    const struct track_entry *near = at_end ? blend->to : blend->from;
    const struct track_entry *far = at_end ? track_next(track, near) : NULL;
    if (!at_end && near > track->entries)
        far = near - 1;
    slopes[0] = slopes[1] = 1;
    if (!far || entry_is_cut(track, at_end ? far : near))
        return true;

    struct big beyond;
    big_init(&beyond, big_bits(&blend->start));
    bool ok = moment_value(blend->moment, track, far, blend->channel, &beyond);
    double span_ratio = fabs(far->frame - near->frame) / (blend->to->frame - blend->from->frame);
    MPFR_DECL_INIT(own, 64);
    MPFR_DECL_INIT(other, 64);
    for (int part = 0; ok && part < 2; part++) {
        mpfr_ptr start = part_of(&blend->start, part), end = part_of(&blend->end, part);
        mpfr_ptr outer = part_of(&beyond, part);
        find_rise(own, blend, start, end);
        find_rise(other, blend, at_end ? end : outer, at_end ? outer : start);
        mpfr_div(other, other, own, NEAREST);
        slopes[part] = smooth_slope(span_ratio, mpfr_get_d(other, NEAREST));
    }
    big_clear(&beyond);
    return ok;
}

/* How far each part has come. Linear shares are exact, since a deep picture would show less. */
static bool find_shares(struct blend *blend, double frame, struct big *shares)
{
    const struct ease *ease = &blend->to->approach->ease;
    double passed = frame - blend->from->frame, span = blend->to->frame - blend->from->frame;
    double share = passed / span, first[2], last[2];
    if (ease->kind == EASE_LINEAR) {
        mpfr_set_d(shares->re, passed, NEAREST);
        mpfr_div_d(shares->re, shares->re, span, NEAREST);
        mpfr_set(shares->im, shares->re, NEAREST);
    } else if (ease->kind == EASE_SMOOTH) {
        if (!find_slopes(blend, false, first) || !find_slopes(blend, true, last))
            return false;
        big_set_d(shares, smooth_apply(first[0], last[0], share),
                  smooth_apply(first[1], last[1], share));
    } else {
        share = ease_apply(ease, share);
        big_set_d(shares, share, share);
    }
    return true;
}

static void mix(struct blend *blend, struct big *shares, struct big *out)
{
    if (blend->track->key->motion == MOTION_BLEND_LOG) {
        zoom_blend(out->re, blend->start.re, blend->end.re, shares->re);
        mpfr_set_zero(out->im, 1);
        return;
    }
    big_sub(&blend->end, &blend->end, &blend->start);
    mpfr_fma(out->re, blend->end.re, shares->re, blend->start.re, NEAREST);
    mpfr_fma(out->im, blend->end.im, shares->im, blend->start.im, NEAREST);
}

bool moment_blend(struct moment *moment, const struct track *track, double frame, int channel,
                  struct big *out)
{
    const struct track_entry *from =
        frame == moment->frame ? moment_entry(moment, track) : track_find(track, frame);
    const struct track_entry *to = track_next(track, from);
    if (!to || frame <= from->frame || to->value == from->value || entry_holds(track, to))
        return moment_value(moment, track, from, channel, out);

    double overhead = track->key->motion == MOTION_BLEND_LOG ? LOG_BLEND_COST : BLEND_COST;
    if (!moment_spend(moment, (struct cost){overhead, 2}, big_bits(out)))
        return false;
    struct blend blend = {moment, track, from, to, channel};
    struct big shares;
    big_init(&blend.start, big_bits(out));
    big_init(&blend.end, big_bits(out));
    big_init(&shares, big_bits(out) + 32);
    bool ok = moment_value(moment, track, from, channel, &blend.start) &&
              moment_value(moment, track, to, channel, &blend.end) &&
              find_shares(&blend, frame, &shares);
    if (ok)
        mix(&blend, &shares, out);
    big_clear(&shares);
    big_clear(&blend.start);
    big_clear(&blend.end);
    return ok;
}
