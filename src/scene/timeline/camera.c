#include "scene/timeline/camera.h"

#include "base/memory.h"
#include "scene/timeline/flight.h"

#include <math.h>

#define NEAREST MPFR_RNDN

/* The entry of `center` that the moment is on its way to, or NULL. */
static const struct track_entry *destination(const struct moment *moment)
{
    const struct track *track = &moment->timeline->tracks[KEY_CENTER];
    const struct track_entry *from = moment_entry(moment, track);
    return moment->frame > from->frame ? track_next(track, from) : NULL;
}

/* A flight takes off at the last keyframe before it that sets either key. */
static double takeoff(const struct timeline *timeline, const struct track_entry *to)
{
    const struct track_entry *zoom =
        track_find(&timeline->tracks[KEY_ZOOM], nextafter(to->frame, 0));
    return MAX(to[-1].frame, zoom->frame);
}

/* The centres are found last, at the precision of the deeper end, where they may differ. */
static bool find_views(struct moment *moment, const struct track_entry *to, struct view views[2])
{
    const struct timeline *timeline = moment->timeline;
    const double frames[2] = {takeoff(timeline, to), to->frame};
    mpfr_prec_t bits = big_bits(&moment->zoom);
    for (int end = 0; end < 2; end++) {
        const struct track *zoom = &timeline->tracks[KEY_ZOOM];
        if (!moment_blend(moment, zoom, frames[end], 0, &views[end].zoom) ||
            !moment_admit(moment, zoom, track_find(zoom, frames[end]), &views[end].zoom))
            return false;
        bits = MAX(bits, shot_precision(zoom_depth(views[end].zoom.re)));
    }
    struct moment deep;
    moment_init(&deep, timeline, bits);
    bool ok = true;
    for (int end = 0; ok && end < 2; end++) {
        /* Here `depth` can only mean that of the end itself. */
        moment_seek(&deep, moment->frame, moment->incoming);
        big_set(&deep.zoom, &views[end].zoom);
        deep.knows_zoom = true;
        big_reset(&views[end].center, bits);
        ok =
            moment_value(&deep, &timeline->tracks[KEY_CENTER], to - 1 + end, 0, &views[end].center);
    }
    moment->fault = deep.fault;
    moment->faulty_track = deep.faulty_track;
    moment_clear(&deep);
    return ok;
}

static bool fly(struct moment *moment, const struct track_entry *to, struct big *center,
                struct big *zoom)
{
    struct view views[2];
    for (int end = 0; end < 2; end++) {
        big_init(&views[end].center, MPFR_PREC_MIN);
        big_init(&views[end].zoom, big_bits(&moment->zoom));
    }
    bool ok = find_views(moment, to, views);
    double start = takeoff(moment->timeline, to);
    double share = ease_apply(&to->approach->ease, (moment->frame - start) / (to->frame - start));
    if (ok)
        flight_at(&views[0], &views[1], share, center, zoom);
    for (int end = 0; end < 2; end++) {
        big_clear(&views[end].center);
        big_clear(&views[end].zoom);
    }
    return ok;
}

static bool is_in_flight(const struct moment *moment, const struct track_entry *to)
{
    return to && entry_flies(to) && moment->frame > takeoff(moment->timeline, to);
}

bool camera_zoom(struct moment *moment, struct big *zoom)
{
    const struct track_entry *to = destination(moment);
    if (is_in_flight(moment, to))
        return fly(moment, to, NULL, zoom);
    return moment_blend(moment, &moment->timeline->tracks[KEY_ZOOM], moment->frame, 0, zoom);
}

/* A pan that follows the zoom, seen from its deeper end, where errors would show most. */
struct pan {
    const struct track_entry *deep, *wide;
    mpfr_t deep_width, wide_width;
};

static bool find_width(struct moment *moment, double frame, mpfr_t width)
{
    moment_seek(moment, frame, NULL);
    return moment_find_zoom(moment) && (mpfr_ui_div(width, 1, moment->zoom.re, NEAREST), true);
}

/* `scratch` is moved. False if the zoom is invalid at an end; clear `pan` even then. */
static bool pan_init(struct pan *pan, struct moment *scratch, const struct track_entry *to)
{
    mpfr_inits2(big_bits(&scratch->zoom), pan->deep_width, pan->wide_width, (mpfr_ptr)NULL);
    bool ok = find_width(scratch, to->frame, pan->deep_width) &&
              find_width(scratch, to[-1].frame, pan->wide_width);
    bool pulls_back = ok && mpfr_greater_p(pan->deep_width, pan->wide_width);
    if (pulls_back)
        mpfr_swap(pan->deep_width, pan->wide_width);
    pan->deep = to - pulls_back;
    pan->wide = to - !pulls_back;
    return ok;
}

static void pan_clear(struct pan *pan)
{
    mpfr_clears(pan->deep_width, pan->wide_width, (mpfr_ptr)NULL);
}

/* Turns a width into its share of the way from the deep end to the wide one. */
static void pan_share(const struct pan *pan, mpfr_t width)
{
    mpfr_t range;
    mpfr_init2(range, mpfr_get_prec(width));
    mpfr_sub(range, pan->wide_width, pan->deep_width, NEAREST);
    mpfr_sub(width, width, pan->deep_width, NEAREST);
    mpfr_div(width, width, range, NEAREST);
    mpfr_clear(range);
}

/* The centre at the moment's zoom; or, as `pivot`, where an endless zoom would take it. */
static bool follow_zoom(struct moment *moment, const struct track_entry *to, bool pivot,
                        struct big *out)
{
    const struct track *track = &moment->timeline->tracks[KEY_CENTER];
    struct moment scratch;
    struct pan pan;
    struct big line, share;
    moment_init(&scratch, moment->timeline, big_bits(out));
    big_init(&line, big_bits(out));
    big_init(&share, big_bits(out));
    bool ok = pan_init(&pan, &scratch, to);
    moment->fault = scratch.fault;
    moment->faulty_track = scratch.faulty_track;
    ok = ok && moment_find_zoom(moment) && moment_value(moment, track, pan.deep, 0, out) &&
         moment_value(moment, track, pan.wide, 0, &line);
    if (ok) {
        mpfr_ui_div(share.re, !pivot, moment->zoom.re, NEAREST);
        pan_share(&pan, share.re);
        if (!pivot && (mpfr_sgn(share.re) < 0 || mpfr_cmp_ui(share.re, 1) > 0))
            mpfr_set_ui(share.re, mpfr_sgn(share.re) > 0, NEAREST);
        big_sub(&line, &line, out);
        mpfr_fma(out->re, line.re, share.re, out->re, NEAREST);
        mpfr_fma(out->im, line.im, share.re, out->im, NEAREST);
    }
    pan_clear(&pan);
    big_clear(&share);
    big_clear(&line);
    moment_clear(&scratch);
    return ok;
}

bool camera_center(struct moment *moment, struct big *center)
{
    const struct track *track = &moment->timeline->tracks[KEY_CENTER];
    const struct track_entry *to = destination(moment);
    if (is_in_flight(moment, to) && to->value != to[-1].value)
        return fly(moment, to, center, NULL);
    if (to && entry_flies(to))
        return moment_value(moment, track, to - 1, 0, center);
    if (to && to->follows_zoom)
        return follow_zoom(moment, to, false, center);
    return moment_blend(moment, track, moment->frame, 0, center);
}

static bool is_on_pan(struct moment *moment, const struct pan *pan, double frame)
{
    MPFR_DECL_INIT(width, ORDINARY_BITS);
    return find_width(moment, frame, width) && mpfr_greaterequal_p(width, pan->deep_width) &&
           mpfr_lessequal_p(width, pan->wide_width);
}

/* While the zoom is beyond either end's, the centre waits there and the pivot is another. */
static bool stays_on_pan(struct moment *moment, const struct pan *pan, const struct track_entry *to)
{
    const struct track *zoom = &moment->timeline->tracks[KEY_ZOOM];
    if (zoom->is_wild) {
        struct frame_window range = timeline_frames(moment->timeline, to[-1].frame, to->frame);
        while (range.first < range.end && is_on_pan(moment, pan, (double)range.first))
            range.first++;
        return range.first >= range.end;
    }
    const struct track_entry *entry = track_find(zoom, to[-1].frame);
    while ((entry = track_next(zoom, entry)) && entry->frame < to->frame)
        if (!is_on_pan(moment, pan, entry->frame))
            return false;
    return true;
}

static void plan_move(struct moment *moment, struct track_entry *to)
{
    struct pan pan;
    if (pan_init(&pan, moment, to)) {
        MPFR_DECL_INIT(factor, 53);
        mpfr_div(factor, pan.wide_width, pan.deep_width, NEAREST);
        to->follows_zoom = mpfr_cmp_ui(factor, 2) >= 0;
        to->has_pivot = to->follows_zoom && !to->value->moves && !to[-1].value->moves &&
                        stays_on_pan(moment, &pan, to);
    }
    pan_clear(&pan);
}

void camera_plan(struct timeline *timeline)
{
    struct track *track = &timeline->tracks[KEY_CENTER];
    struct moment moment;
    moment_init(&moment, timeline, ORDINARY_BITS);
    for (size_t i = 1; i < track->count && timeline->tracks[KEY_ZOOM].moves; i++) {
        struct track_entry *to = &track->entries[i];
        if (to->value != to[-1].value && !entry_holds(track, to) && !entry_flies(to))
            plan_move(&moment, to);
    }
    moment_clear(&moment);
}

/* How long the centre rests at `entry`, after it has arrived there. */
static double rest_end(const struct timeline *timeline, const struct track_entry *entry)
{
    const struct track *track = &timeline->tracks[KEY_CENTER];
    const struct track_entry *next = track_next(track, entry);
    while (next && next->value == entry->value)
        next = track_next(track, next);
    if (!next)
        return INFINITY;
    if (entry_holds(track, next))
        return next->frame;
    return entry_flies(next) ? takeoff(timeline, next) : next[-1].frame;
}

bool camera_pivot(const struct timeline *timeline, double frame, struct big *pivot,
                  struct pivot_span *span)
{
    const struct track *track = &timeline->tracks[KEY_CENTER];
    const struct track_entry *from = track_find(track, frame), *to = track_next(track, from);
    double end = rest_end(timeline, from);
    bool rests = frame < end;
    if (rests ? from->value->moves : !to->has_pivot)
        return false;
    while (rests && from > track->entries && from[-1].value == from->value)
        from--;
    struct frame_window range = timeline_frames(timeline, from->frame, rests ? end : to->frame);
    *span = (struct pivot_span){range.first, range.end - 1};

    struct moment moment;
    moment_init(&moment, timeline, big_bits(pivot));
    moment_seek(&moment, from->frame, NULL);
    bool ok = rests ? moment_value(&moment, track, from, 0, pivot)
                    : follow_zoom(&moment, to, true, pivot);
    moment_clear(&moment);
    return ok && range.first < range.end;
}
