#include "scene/timeline/moment.h"

#include "base/memory.h"
#include "scene/shot.h"
#include "scene/timeline/camera.h"

#include <math.h>
#include <stdlib.h>

#define NEAREST MPFR_RNDN

/* What sin(pi) may miss a bound by. */
static const double ROUNDING_SLACK = 1e-18;

void moment_init(struct moment *moment, const struct timeline *timeline, mpfr_prec_t bits)
{
    *moment = (struct moment){.timeline = timeline};
    expr_values_init(&moment->values, timeline->var_count, bits);
    big_init(&moment->zoom, bits);
}

void moment_clear(struct moment *moment)
{
    expr_values_clear(&moment->values);
    big_clear(&moment->zoom);
}

void moment_seek(struct moment *moment, double frame, const struct keyframe *incoming)
{
    moment->frame = frame;
    moment->incoming = incoming;
    moment->known &= moment->timeline->vars_move ? 0 : USES_VARS;
    moment->knows_zoom = false;
    moment->faulty_track = NULL;
}

static void find_time(struct moment *moment)
{
    const struct film *film = moment->timeline->film;
    struct big *inputs = moment->values.inputs;
    mpfr_set_d(inputs[INPUT_FRAME].re, moment->frame, NEAREST);
    mpfr_div_si(inputs[INPUT_U].re, inputs[INPUT_FRAME].re, (long)film->frames, NEAREST);
    mpfr_mul_si(inputs[INPUT_T].re, inputs[INPUT_FRAME].re, film->fps_denominator, NEAREST);
    mpfr_div_si(inputs[INPUT_T].re, inputs[INPUT_T].re, film->fps_numerator, NEAREST);
    moment->known |= USES_TIME;
}

bool moment_prepare(struct moment *moment, unsigned uses)
{
    const struct timeline *timeline = moment->timeline;
    if (uses & ~moment->known & USES_TIME)
        find_time(moment);
    if (uses & ~moment->known & USES_VARS) {
        for (size_t i = 0; i < timeline->var_count; i++)
            if (!moment_blend(moment, &timeline->vars[i], moment->frame, 0,
                              &moment->values.vars[i]))
                return false;
        moment->known |= USES_VARS;
    }
    if (uses & ~moment->known & USES(INPUT_DEPTH)) {
        if (!moment_find_zoom(moment))
            return false;
        mpfr_log10(moment->values.inputs[INPUT_DEPTH].re, moment->zoom.re, NEAREST);
        moment->known |= USES(INPUT_DEPTH);
    }
    return true;
}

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

bool moment_find_zoom(struct moment *moment)
{
    if (moment->knows_zoom)
        return true;
    if (!moment_resolve(moment, &moment->timeline->tracks[KEY_ZOOM], 0, &moment->zoom))
        return false;
    moment->depth = zoom_depth(moment->zoom.re);
    moment->knows_zoom = true;
    return true;
}

const struct track_entry *moment_entry(const struct moment *moment, const struct track *track)
{
    const struct track_entry *reached = track_find(track, moment->frame);
    if (!moment->incoming)
        return reached;
    /* An earlier fade that overlaps this one has made its jump too, or the picture would pop. */
    const struct track_entry *ahead = track_find(track, moment->incoming->frame);
    bool has_jumped =
        ahead > reached && ahead->approach->keyframe->fade_frames > 0 && entry_jumps(track, ahead);
    return has_jumped ? ahead : reached;
}

static bool is_within(const struct key *key, mpfr_t number)
{
    if (key_id(key) == KEY_ZOOM) {
        double depth = zoom_depth(number);
        return depth >= LEAST_DEPTH && depth <= MOST_DEPTH;
    }
    double plain = mpfr_get_d(number, NEAREST);
    if (plain < key->least && plain >= key->least - ROUNDING_SLACK) {
        plain = key->least;
        mpfr_set_d(number, plain, NEAREST);
    }
    return (key->excludes_least ? plain > key->least : plain >= key->least) && plain <= key->most;
}

bool moment_admit(struct moment *moment, const struct track *track, const struct track_entry *entry,
                  struct big *number)
{
    const struct key *key = track->key;
    if (key->type == TYPE_WHOLE)
        mpfr_set_d(number->re, floor(mpfr_get_d(number->re, NEAREST) + 0.5), NEAREST);
    for (int i = 0; key_has_range(key) && i < 1 + (key->type == TYPE_COMPLEX); i++) {
        mpfr_ptr part = i ? number->im : number->re;
        if (!is_within(key, part)) {
            moment->faulty_track = track;
            moment->fault = (struct fault){entry->value, "is out of range", true};
            mpfr_snprintf(moment->fault.number, sizeof moment->fault.number, "%.12Rg", part);
            return false;
        }
    }
    return true;
}

bool moment_value(struct moment *moment, const struct track *track, const struct track_entry *entry,
                  int channel, struct big *out)
{
    const struct value *value = entry->value;
    enum key_id id = key_id(track->key);
    if (id == KEY_POWER && value->kind == VALUE_UNSET) {
        const struct track *formula = &moment->timeline->tracks[KEY_FORMULA];
        const struct named *named = moment_entry(moment, formula)->value->named;
        big_set_d(out, named && named->power ? named->power : 2, 0);
        return true;
    }
    if (id == KEY_ITERATIONS && value->kind == VALUE_WORD) {
        if (!moment_find_zoom(moment))
            return false;
        big_set_d(out, (double)shot_base_iterations(moment->depth), 0);
        return true;
    }
    if (!moment_prepare(moment, value->uses))
        return false;
    if (!value_evaluate(out, value, channel, &moment->values, &moment->fault)) {
        moment->faulty_track = track;
        return false;
    }
    /* A zoom has to have a logarithm before it can be blended. */
    return id != KEY_ZOOM || mpfr_sgn(out->re) > 0 || moment_admit(moment, track, entry, out);
}

bool moment_resolve(struct moment *moment, const struct track *track, int channel, struct big *out)
{
    bool ok;
    switch (key_id(track->key)) {
    case KEY_ZOOM: ok = camera_zoom(moment, out); break;
    case KEY_CENTER: ok = camera_center(moment, out); break;
    default: ok = moment_blend(moment, track, moment->frame, channel, out);
    }
    /* Between two entries the later is blamed, unless only the earlier can have gone astray. */
    const struct track_entry *entry = moment_entry(moment, track), *next = track_next(track, entry);
    bool is_between = next && entry->frame < moment->frame && !entry_holds(track, next);
    bool blames_next = is_between && (next->value->moves || !entry->value->moves);
    return ok && moment_admit(moment, track, blames_next ? next : entry, out);
}

char *moment_fault_words(const struct moment *moment)
{
    const struct fault *fault = &moment->fault;
    const struct track *track = moment->faulty_track;
    if (!fault->is_out_of_range)
        return string_format("`%.60s` %s", track->name, fault->problem);
    char *range = key_range_words(track->key);
    char *words = string_format("`%s` is out of range (the limit is %s): it is %s", track->name,
                                range, fault->number);
    free(range);
    return words;
}
