#include "scene/timeline/camera.h"

#include "base/memory.h"
#include "scene/timeline/bounds.h"
#include "scene/timeline/flight.h"
#include "scene/timeline/search.h"
#include "scene/timeline/zoom.h"

#include <math.h>

#define NEAREST MPFR_RNDN

/* In nanoseconds. The plan decides what pictures share, so its effort is the same for any text. */
enum { FLIGHT_COST = 30000, PLANNING_EFFORT = 500000000 };

/* The entry of `center` that the moment is on its way to, or NULL. */
static const struct track_entry *destination(const struct moment *moment)
{
    const struct track *track = &moment->timeline->tracks[KEY_CENTER];
    const struct track_entry *from = moment_entry(moment, track);
    return moment->frame > from->frame ? track_next(track, from) : NULL;
}

double camera_takeoff(const struct timeline *timeline, const struct track_entry *to)
{
    const struct track_entry *zoom =
        track_find(&timeline->tracks[KEY_ZOOM], nextafter(to->frame, 0));
    return MAX(to[-1].frame, zoom->frame);
}

/* The centres are found last, at the precision of the deeper end, where they may differ. */
static bool find_views(struct moment *moment, const struct track_entry *to,
                       struct viewpoint views[2])
{
    const struct timeline *timeline = moment->timeline;
    const double frames[2] = {camera_takeoff(timeline, to), to->frame};
    mpfr_prec_t bits = big_bits(&moment->zoom);
    for (int end = 0; end < 2; end++) {
        const struct track *zoom = &timeline->tracks[KEY_ZOOM];
        if (!moment_blend(moment, zoom, frames[end], 0, &views[end].zoom) ||
            !moment_admit(moment, zoom, track_find(zoom, frames[end]), &views[end].zoom))
            return false;
        bits = MAX(bits, shot_precision(zoom_depth(views[end].zoom.re)));
    }
    struct moment deep;
    moment_start_aside(&deep, moment, bits);
    bool ok = moment_spend(moment, (struct cost){FLIGHT_COST, 1}, bits);
    for (int end = 0; ok && end < 2; end++) {
        /* Here `depth` can only mean that of the end itself. */
        moment_seek(&deep, moment->frame, moment->incoming);
        big_set(&deep.zoom, &views[end].zoom);
        deep.knows_zoom = true;
        big_reset(&views[end].center, bits);
        ok =
            moment_value(&deep, &timeline->tracks[KEY_CENTER], to - 1 + end, 0, &views[end].center);
    }
    moment_end_aside(&deep, moment);
    return ok;
}

static bool fly(struct moment *moment, const struct track_entry *to, struct big *center,
                struct big *zoom)
{
    struct viewpoint views[2];
    for (int end = 0; end < 2; end++) {
        big_init(&views[end].center, MPFR_PREC_MIN);
        big_init(&views[end].zoom, big_bits(&moment->zoom));
    }
    bool ok = find_views(moment, to, views);
    double start = camera_takeoff(moment->timeline, to);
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
    return to && entry_flies(to) && moment->frame > camera_takeoff(moment->timeline, to);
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
    moment_start_aside(&scratch, moment, big_bits(out));
    big_init(&line, big_bits(out));
    big_init(&share, big_bits(out));
    bool ok = pan_init(&pan, &scratch, to);
    moment_end_aside(&scratch, moment);
    ok = ok && moment_spend(moment, (struct cost){.products = 6}, big_bits(out)) &&
         moment_find_zoom(moment) && moment_value(moment, track, pan.deep, 0, out) &&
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
    return ok;
}

static bool may_follow_zoom(const struct timeline *timeline, const struct track_entry *to)
{
    return timeline->tracks[KEY_ZOOM].moves && to->value != to[-1].value &&
           !entry_holds(&timeline->tracks[KEY_CENTER], to) && !entry_flies(to);
}

static bool spans_an_octave(const struct pan *pan)
{
    MPFR_DECL_INIT(factor, 53);
    mpfr_div(factor, pan->wide_width, pan->deep_width, NEAREST);
    return mpfr_cmp_ui(factor, 2) >= 0;
}

static bool follows_zoom(struct moment *moment, const struct track_entry *to)
{
    if (to->is_planned || !may_follow_zoom(moment->timeline, to))
        return to->follows_zoom;
    struct moment scratch;
    struct pan pan;
    moment_start_aside(&scratch, moment, ORDINARY_BITS);
    bool follows = pan_init(&pan, &scratch, to) && spans_an_octave(&pan);
    pan_clear(&pan);
    moment_end_aside(&scratch, moment);
    return follows;
}

bool camera_center(struct moment *moment, struct big *center)
{
    const struct track *track = &moment->timeline->tracks[KEY_CENTER];
    const struct track_entry *to = destination(moment);
    if (is_in_flight(moment, to) && to->value != to[-1].value)
        return fly(moment, to, center, NULL);
    if (to && entry_flies(to))
        return moment_value(moment, track, to - 1, 0, center);
    if (to && follows_zoom(moment, to))
        return follow_zoom(moment, to, false, center);
    return moment_blend(moment, track, moment->frame, 0, center);
}

struct planner {
    struct effort effort;
    struct moment moment;
    struct bounds *bounds;
    struct pan pan;
};

static bool is_on_pan(struct planner *planner, double frame)
{
    MPFR_DECL_INIT(width, ORDINARY_BITS);
    return find_width(&planner->moment, frame, width) &&
           mpfr_greaterequal_p(width, planner->pan.deep_width) &&
           mpfr_lessequal_p(width, planner->pan.wide_width);
}

static bool frame_is_on_pan(void *planner, int64_t frame)
{
    return is_on_pan(planner, (double)frame);
}

static bool window_is_on_pan(void *context, struct frame_window window)
{
    struct planner *planner = context;
    bounds_seek(planner->bounds, (double)window.first, (double)window.end - 1, NULL);
    return interval_is_within(interval_div(interval_between(1, 1), bounds_of_zoom(planner->bounds)),
                              interval_hull(interval_of_number(planner->pan.deep_width),
                                            interval_of_number(planner->pan.wide_width)));
}

/* While the zoom is beyond either end's, the centre waits there and the pivot is another. */
static bool stays_on_pan(struct planner *planner, const struct track_entry *to)
{
    const struct timeline *timeline = planner->moment.timeline;
    const struct track *zoom = &timeline->tracks[KEY_ZOOM];
    if (zoom->is_wild) {
        struct search search = {window_is_on_pan, frame_is_on_pan, planner, 4, &planner->effort};
        struct frame_window window = timeline_frames(timeline, to[-1].frame, to->frame);
        return search_frames(&search, window) == window.end;
    }
    const struct track_entry *entry = track_find(zoom, to[-1].frame);
    while ((entry = track_next(zoom, entry)) && entry->frame < to->frame)
        if (!is_on_pan(planner, entry->frame))
            return false;
    return true;
}

static void plan_move(struct planner *planner, struct track_entry *to)
{
    to->follows_zoom =
        pan_init(&planner->pan, &planner->moment, to) && spans_an_octave(&planner->pan);
    to->is_planned = !planner->effort.fell_short;
    to->has_pivot =
        to->follows_zoom && !to->value->moves && !to[-1].value->moves && stays_on_pan(planner, to);
    pan_clear(&planner->pan);
}

void camera_plan(struct timeline *timeline)
{
    struct track *track = &timeline->tracks[KEY_CENTER];
    struct planner planner = {{PLANNING_EFFORT}};
    moment_init(&planner.moment, timeline, &planner.effort);
    planner.bounds = bounds_create(timeline, &planner.effort);
    for (size_t i = 1; i < track->count && !planner.effort.fell_short; i++)
        if (may_follow_zoom(timeline, &track->entries[i]))
            plan_move(&planner, &track->entries[i]);
    bounds_destroy(&planner.bounds);
    moment_clear(&planner.moment);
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
    return entry_flies(next) ? camera_takeoff(timeline, next) : next[-1].frame;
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
    moment_init(&moment, timeline, NULL);
    moment_set_precision(&moment, big_bits(pivot));
    moment_seek(&moment, from->frame, NULL);
    bool ok = rests ? moment_value(&moment, track, from, 0, pivot)
                    : follow_zoom(&moment, to, true, pivot);
    moment_clear(&moment);
    return ok && range.first < range.end;
}
