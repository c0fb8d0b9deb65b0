#include "scene/timeline/bounds.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Real numbers from `low` to `high`. NaN ends mean that nothing is known, not even that. */
struct interval {
    double low, high;
};

static const struct interval UNKNOWN = {NAN, NAN};

struct region {
    struct interval re, im;
};

static const struct interval ZERO = {0, 0};

/* Flights between centres this near the origin, and zooms this high, stay above the least zoom. */
static const double TAME_CENTER = 1e4, TAME_ZOOM = 1e-4;

struct bounds {
    const struct timeline *timeline;
    struct interval inputs[INPUT_COUNT], *vars;
    bool flights_are_tame;
};

static bool is_known(struct interval a)
{
    return isfinite(a.low) && isfinite(a.high);
}

static struct interval hull(struct interval a, struct interval b)
{
    return is_known(a) && is_known(b) ? (struct interval){fmin(a.low, b.low), fmax(a.high, b.high)}
                                      : UNKNOWN;
}

static struct interval between(double a, double b)
{
    return hull((struct interval){a, a}, (struct interval){b, b});
}

static struct interval product(struct interval a, struct interval b)
{
    return hull(between(a.low * b.low, a.low * b.high), between(a.high * b.low, a.high * b.high));
}

/* Covers a step's rounding. Zero is left, or nothing could be shown to be at least 0. */
static struct interval widened(struct interval a)
{
    return between(a.low - fabs(a.low) * 1e-14, a.high + fabs(a.high) * 1e-14);
}

static struct interval apply(enum expr_op op, struct interval a, struct interval b)
{
    switch (op) {
    case OP_NEGATE: return between(-a.low, -a.high);
    case OP_ADD: return between(a.low + b.low, a.high + b.high);
    case OP_SUBTRACT: return between(a.low - b.high, a.high - b.low);
    case OP_MULTIPLY: return product(a, b);
    case OP_DIVIDE:
        return b.low * b.high > 0 ? product(a, between(1 / b.low, 1 / b.high)) : UNKNOWN;
    case OP_POWER:
        if (a.low < 0 || (a.low == 0 && b.low <= 0))
            return UNKNOWN;
        return hull(between(pow(a.low, b.low), pow(a.low, b.high)),
                    between(pow(a.high, b.low), pow(a.high, b.high)));
    case OP_SIN:
    case OP_COS: return fmax(-a.low, a.high) < 1e15 ? between(-1, 1) : UNKNOWN;
    case OP_EXP: return between(exp(a.low), exp(a.high));
    case OP_LOG: return between(log(a.low), log(a.high));
    case OP_SQRT: return between(sqrt(a.low), sqrt(a.high));
    case OP_ABS: return between(0, fmax(-a.low, a.high));
    case OP_FRACT: return between(0, 1);
    case OP_MIN: return between(fmin(a.low, b.low), fmin(a.high, b.high));
    case OP_MAX: return between(fmax(a.low, b.low), fmax(a.high, b.high));
    default: return UNKNOWN;
    }
}

static struct interval bound_digits(const char *digits)
{
    MPFR_DECL_INIT(number, 64);
    mpfr_set_str(number, digits, 10, MPFR_RNDN);
    double plain = mpfr_get_d(number, MPFR_RNDN);
    return isnormal(plain) || mpfr_zero_p(number) ? widened(between(plain, plain)) : UNKNOWN;
}

static struct region on_real_axis(struct interval a)
{
    return (struct region){a, ZERO};
}

static bool is_real(struct region a)
{
    return a.im.low == 0 && a.im.high == 0;
}

/* The arguments are known. Only the arithmetic of hand-made paths is followed off the real axis. */
static struct region apply_complex(enum expr_op op, struct region a, struct region b)
{
    if (is_real(a) && is_real(b))
        return on_real_axis(apply(op, a.re, b.re));
    switch (op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT: return (struct region){apply(op, a.re, b.re), apply(op, a.im, b.im)};
    case OP_MULTIPLY:
        return (struct region){apply(OP_SUBTRACT, product(a.re, b.re), product(a.im, b.im)),
                               apply(OP_ADD, product(a.re, b.im), product(a.im, b.re))};
    case OP_DIVIDE:
        return is_real(b) ? (struct region){apply(op, a.re, b.re), apply(op, a.im, b.re)}
                          : on_real_axis(UNKNOWN);
    case OP_EXP: {
        struct interval part = product(apply(op, a.re, ZERO), apply(OP_SIN, a.im, ZERO));
        return (struct region){part, part};
    }
    default: return on_real_axis(UNKNOWN);
    }
}

static struct region bound_node(const struct bounds *bounds, const struct expr *expr, int index)
{
    const struct expr_node *node = &expr->nodes[index];
    switch (node->op) {
    case OP_NUMBER: return on_real_axis(bound_digits(node->digits));
    case OP_INPUT: return on_real_axis(bounds->inputs[node->index]);
    case OP_VAR: return on_real_axis(bounds->vars[node->index]);
    case OP_I: return (struct region){ZERO, {1, 1}};
    case OP_PI: return on_real_axis(between(3, 4));
    case OP_TAU: return on_real_axis(between(6, 7));
    case OP_E: return on_real_axis(between(2, 3));
    default: break;
    }
    struct region a = bound_node(bounds, expr, node->args[0]);
    struct region b =
        expr_operators[node->op].arity > 1 ? bound_node(bounds, expr, node->args[1]) : a;
    if (!is_known(hull(hull(a.re, a.im), hull(b.re, b.im))))
        return on_real_axis(UNKNOWN);
    struct region result = apply_complex(node->op, a, b);
    return (struct region){widened(result.re), widened(result.im)};
}

static struct interval bound_expression(const struct bounds *bounds, const struct value *value)
{
    struct region region = bound_node(bounds, value->expr, value->expr->count - 1);
    return is_real(region) ? region.re : value->is_real ? UNKNOWN : hull(region.re, region.im);
}

/* Bounds each part or channel of a value. */
static struct interval bound_value(const struct bounds *bounds, const struct value *value)
{
    switch (value->kind) {
    case VALUE_NUMBER: return bound_digits(value->json->text);
    case VALUE_EXPRESSION: return bound_expression(bounds, value);
    case VALUE_PAIR:
    case VALUE_CHANNELS:
    case VALUE_PATH: break;
    default: return UNKNOWN;
    }
    bool is_path = value->kind == VALUE_PATH;
    struct interval all = bound_value(bounds, &value->parts[is_path ? PART_PHASE : 0]);
    for (size_t i = 1; i < value->part_count; i++)
        all = hull(all, bound_value(bounds, &value->parts[i]));
    if (!is_path)
        return all;
    struct interval period = bound_value(bounds, &value->parts[PART_PERIOD]);
    bool has_period = value->parts[PART_PERIOD].kind == VALUE_UNSET || period.low * period.high > 0;
    double size = 4 + hypot(all.low, all.high);
    return has_period ? between(-size * size, size * size) : UNKNOWN;
}

static bool is_real_valued(const struct bounds *bounds, const struct value *value)
{
    if (value->kind != VALUE_EXPRESSION)
        return value->kind == VALUE_NUMBER;
    return is_real(bound_node(bounds, value->expr, value->expr->count - 1));
}

static struct interval bound_track(const struct bounds *bounds, const struct track *track,
                                   bool needs_reals)
{
    struct interval all = bound_value(bounds, track->entries->value);
    for (const struct track_entry *entry = track->entries; entry && is_known(all);
         entry = track_next(track, entry)) {
        if ((entry->approach && ease_overshoots(&entry->approach->ease)) ||
            (needs_reals && !is_real_valued(bounds, entry->value)))
            return UNKNOWN;
        all = hull(all, bound_value(bounds, entry->value));
    }
    return all;
}

static bool are_flights_tame(const struct bounds *bounds)
{
    const struct track *center = &bounds->timeline->tracks[KEY_CENTER];
    const struct track *zoom = &bounds->timeline->tracks[KEY_ZOOM];
    if (!timeline_has_flight(bounds->timeline))
        return true;
    struct interval centers = bound_track(bounds, center, false);
    return fmax(-centers.low, centers.high) < TAME_CENTER &&
           bound_track(bounds, zoom, true).low > TAME_ZOOM;
}

struct bounds *bounds_create(const struct timeline *timeline)
{
    struct bounds *bounds = NEW(struct bounds, 1);
    double frames = (double)timeline->film->frames;
    bounds->timeline = timeline;
    for (int i = 0; i < INPUT_COUNT; i++)
        bounds->inputs[i] = UNKNOWN;
    bounds->inputs[INPUT_T] = between(0, timeline_seconds(timeline, frames));
    bounds->inputs[INPUT_U] = between(0, 1);
    bounds->inputs[INPUT_FRAME] = between(0, frames);
    bounds->inputs[INPUT_DEPTH] = between(LEAST_DEPTH, MOST_DEPTH);
    bounds->vars = NEW(struct interval, timeline->var_count);
    for (size_t i = 0; i < timeline->var_count; i++)
        bounds->vars[i] = bound_track(bounds, &timeline->vars[i], true);
    bounds->flights_are_tame = are_flights_tame(bounds);
    return bounds;
}

void bounds_destroy(struct bounds **bounds)
{
    if (!*bounds)
        return;
    free((*bounds)->vars);
    free(*bounds);
    *bounds = NULL;
}

static bool is_safe(const struct bounds *bounds, const struct key *key, const struct value *value)
{
    if (!value->moves)
        return true;
    struct interval range = bound_value(bounds, value);
    bool reaches_least = key->excludes_least ? range.low > key->least : range.low >= key->least;
    return is_known(range) && (!key_has_range(key) || (reaches_least && range.high <= key->most));
}

static bool may_fly_astray(const struct bounds *bounds, const struct track *track)
{
    return key_id(track->key) == KEY_ZOOM && !bounds->flights_are_tame;
}

bool bounds_prove(const struct bounds *bounds, const struct track *track)
{
    return !track->is_wild && !may_fly_astray(bounds, track);
}

bool bounds_prove_entry(const struct bounds *bounds, const struct track *track,
                        const struct track_entry *entry)
{
    const struct track_entry *next = track_next(track, entry);
    if (may_fly_astray(bounds, track) || !is_safe(bounds, track->key, entry->value))
        return false;
    if (!next || entry_holds(track, next))
        return true;
    const struct ease *ease = &next->approach->ease;
    if (ease_overshoots(ease) || !is_safe(bounds, track->key, next->value))
        return false;
    /* `smooth` takes its slopes from the entries on either side. */
    const struct track_entry *last = track_next(track, next);
    return ease->kind != EASE_SMOOTH ||
           ((entry == track->entries || is_safe(bounds, track->key, entry[-1].value)) &&
            (!last || is_safe(bounds, track->key, last->value)));
}
