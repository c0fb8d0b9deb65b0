#include "render/deep/reference.h"

#include "base/memory.h"
#include "base/memory_limit.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    POINTS_PER_BLOCK = BLOCK_STEPS + 1, /* a block repeats the first point of the next */
    FIRST_BLOCKS = 1 << FIRST_STAGE_LEVEL,
    HINT_LEVEL = 2, /* shorter BLA steps do not repay a change of step mode */
    HINT_BLOCKS = 1 << HINT_LEVEL,
    LOG2_SETTLED = -24, /* an orbit that shrinks differences so much has settled on a cycle */
    MAX_TERM_VALUES = 1 << 25,
};

#define REPORT_SECONDS 0.1

struct reference_orbit {
    struct stepper stepper;
    struct bla_builder bla;
    int next_block;    /* to compute */
    int hinted_blocks; /* that store_hints() has seen to */
    double closest;    /* log2 of its nearest recent pass by a critical point */
    double growth;     /* log2 of what its recent steps have multiplied a difference by */
};

static size_t floatexp_point_words(const struct perturbation *p)
{
    return (size_t)round_up(2 * (int64_t)p->terms.count, 4);
}

/* Bounds the tables' memory, as far as the orbits that are known at first go. A power of two. */
static int longest_orbit(const struct perturbation *p)
{
    int steps = MAX_TERM_VALUES;
    for (int terms = 1; terms < p->terms.count; terms *= 2)
        steps /= 2;
    for (int orbits = 1; orbits < p->starts.count && p->is_polynomial; orbits *= 2)
        steps /= 2;
    return steps;
}

struct reference *reference_create(const struct gpu *gpu, const struct formula *formula,
                                   const struct big *pixel, struct error *err)
{
    struct reference *reference = NEW(struct reference, 1);
    struct perturbation *p = &reference->perturbation;
    if (!perturbation_init(p, formula, pixel, err)) {
        perturbation_clear(p);
        free(reference);
        return NULL;
    }
    reference->bla =
        (struct bla_layout){p->variable_count, p->has_trap, p->has_average, p->is_on_fold};
    reference->dips.layout = (struct bla_layout){1, .is_on_fold = p->is_on_fold};
    reference->is_on_processor = gpu_info(gpu)->is_software;
    reference->reported = clock_seconds();
    reference->harmful_cut = INT_MAX;
    reference->tables[TABLE_FLOATS].block_words =
        (size_t)round_up((int64_t)POINTS_PER_BLOCK * p->float_terms + 2, 4);
    reference->tables[TABLE_FLOATEXP].block_words = POINTS_PER_BLOCK * floatexp_point_words(p);
    reference->tables[TABLE_BLA].block_words = 2 * bla_entry_words(reference->bla);
    return reference;
}

void reference_destroy(struct gpu *gpu, struct reference **handle)
{
    struct reference *reference = *handle;
    if (!reference)
        return;
    for (int i = 0; i < TABLE_KINDS; i++) {
        gpu_buffer_destroy(gpu, &reference->tables[i].buffer);
        free(reference->tables[i].words);
    }
    for (int i = 0; i < reference->orbit_count; i++) {
        stepper_clear(&reference->orbits[i]->stepper);
        free(reference->orbits[i]);
    }
    dip_table_clear(&reference->dips);
    horizons_clear(&reference->horizons);
    perturbation_clear(&reference->perturbation);
    free(reference);
    *handle = NULL;
}

/* Nothing beyond the limit may count: whether it is known depends on what was drawn before. */
static struct horizon horizon_of(const struct reference *reference, struct reference_use use)
{
    struct horizon horizon = horizons_find(&reference->horizons, use.log2_radius);
    return horizon.step <= use.limit ? horizon : (struct horizon){use.limit};
}

static size_t table_words(const struct reference *reference, enum reference_table_kind kind)
{
    return (size_t)reference->orbit_count * (size_t)reference->ready_blocks *
           reference->tables[kind].block_words;
}

bool reference_has_dips(const struct reference *reference, struct reference_use use)
{
    return reference->perturbation.has_dip_steps && reference->dips.first_dip &&
           reference->dips.first_dip <= horizon_of(reference, use).step;
}

void reference_bind(const struct reference *reference, struct reference_use use,
                    struct kernel *kernel)
{
    static const char *const names[TABLE_KINDS] = {"block_table", "floatexp_table", "bla_table"};
    struct orbit_params *orbit = &kernel->params.orbit;
    struct horizon horizon = horizon_of(reference, use);
    orbit->ready_blocks = reference->ready_blocks;
    orbit->horizon = horizon.step;
    orbit->period = horizon.is_period ? horizon.step : INT_MAX;
    orbit->period_entry = reference->perturbation.period_power && horizon.is_period
                              ? dip_table_entry_to(&reference->dips, horizon.step)
                              : NO_DIP;
    orbit->first_dip_texel = (int)(table_words(reference, TABLE_BLA) / 4);
    memcpy(kernel->params.orbit_ends, reference->ends, sizeof reference->ends);
    kernel->params.orbit_ends[0][0] = MIN(reference->ends[0], orbit->period);
    for (int i = 0; i < TABLE_KINDS; i++)
        kernel_bind_table(kernel, names[i], (struct gpu_table){reference->tables[i].buffer});
}

static uint32_t *block_start(const struct reference *reference, enum reference_table_kind kind,
                             int orbit, int block)
{
    const struct reference_table *table = &reference->tables[kind];
    return table->words +
           ((size_t)orbit * (size_t)reference->ready_blocks + (size_t)block) * table->block_words;
}

static void store_point(struct reference *reference, int orbit, int block, size_t point)
{
    const struct perturbation *p = &reference->perturbation;
    uint32_t *plain =
        block_start(reference, TABLE_FLOATS, orbit, block) + point * (size_t)p->float_terms;
    uint32_t *floatexp =
        block_start(reference, TABLE_FLOATEXP, orbit, block) + point * floatexp_point_words(p);
    for (int i = 0; i < p->terms.count; i++) {
        struct floatexp term = reference->orbits[orbit]->stepper.terms[i];
        if (i < p->float_terms)
            *plain++ = float_bits((float)ldexp(term.mantissa, (int)term.exponent));
        *floatexp++ = float_bits((float)term.mantissa);
        *floatexp++ = (uint32_t)term.exponent;
    }
}

/* The two words that follow a block's points; see shaders/deep/floats.glsl. */
static uint32_t *block_sizes(const struct reference *reference, int orbit, int block)
{
    size_t points = (size_t)POINTS_PER_BLOCK * (size_t)reference->perturbation.float_terms;
    return block_start(reference, TABLE_FLOATS, orbit, block) + points;
}

/* An orbit that never escapes is cut where it comes back nearest to a critical point, since a
 * rebase there loses least. The third quarter of the longest orbit shows how near it gets. */
static bool must_cut(struct reference_orbit *orbit, int step, int longest)
{
    if (step >= longest / 4 * 3)
        return step == longest || orbit->stepper.log2_near <= orbit->closest + 1;
    if (step >= longest / 2)
        orbit->closest = fmin(orbit->closest, orbit->stepper.log2_near);
    return false;
}

static void follow_periods(struct reference *reference, struct stepper *stepper,
                           const struct bla_step *step)
{
    bool is_dip = dip_table_add(&reference->dips, stepper, step);
    horizons_add(&reference->horizons, stepper, step, is_dip);
    if (reference->perturbation.is_conformal)
        stepper_fit_precision(stepper, (double)reference->horizons.slope.exponent - 1);
}

static void compute_block(struct reference *reference, int index, int block)
{
    struct reference_orbit *orbit = reference->orbits[index];
    int longest = longest_orbit(&reference->perturbation);
    bool needs_care = false;
    store_point(reference, index, block, 0);
    for (int point = 1; point <= BLOCK_STEPS && reference->ends[index] == INT_MAX; point++) {
        int steps = block * BLOCK_STEPS + point;
        struct bla_step *step = bla_next_step(&orbit->bla);
        needs_care |= orbit->stepper.limits.needs_care;
        stepper_step(&orbit->stepper, step);
        store_point(reference, index, block, (size_t)point);
        if (steps >= longest / 2)
            orbit->growth += fmax(matrix_log2_max_gain(&step->gains[0][0]), ZERO_EXPONENT);
        bool is_cut = !orbit->stepper.is_last && must_cut(orbit, steps, longest);
        if (is_cut && orbit->growth > LOG2_SETTLED)
            reference->harmful_cut = MIN(reference->harmful_cut, steps);
        if (orbit->stepper.is_last || is_cut) {
            reference->ends[index] = steps;
            step->holds = false;
        }
        if (index == 0 && reference->perturbation.has_periods)
            follow_periods(reference, &orbit->stepper, step);
        bla_add_step(&orbit->bla, reference->bla, block_start(reference, TABLE_BLA, index, 0));
    }
    double unchecked =
        reference->ends[index] == INT_MAX ? exp2(fmin(orbit->bla.log2_unchecked, 0)) : 0;
    block_sizes(reference, index, block)[0] = float_bits(needs_care ? -1 : (float)unchecked);
}

/* Where the stage that has this block ends. */
static int stage_end(int block)
{
    int end = FIRST_BLOCKS;
    while (end <= block)
        end *= 2;
    return end;
}

/* Tells each block whether a long BLA step follows it. The last block of a stage always says so, as
 * its successor is not known yet. */
static void store_hints(struct reference *reference, int orbit, int from, int to)
{
    for (int next = MAX(from, 1); next <= to; next++) {
        float size = -1;
        if (next >= FIRST_BLOCKS && !(next & (next - 1))) {
            size = INFINITY;
        } else if (next < to && next % HINT_BLOCKS == 0) {
            const uint32_t *table = block_start(reference, TABLE_BLA, orbit, 0);
            size = ldexpf(0.99F, bla_least_limit(reference->bla, table, next, HINT_LEVEL));
        }
        block_sizes(reference, orbit, next - 1)[1] = float_bits(size);
    }
}

/* Makes room for `orbits` of `blocks` each. What is there moves to its new place; the rest is 0. */
static void grow_tables(struct reference *reference, int orbits, int blocks)
{
    for (struct reference_table *table = reference->tables; table < reference->tables + TABLE_KINDS;
         table++) {
        size_t old = (size_t)reference->ready_blocks * table->block_words,
               each = (size_t)blocks * table->block_words;
        table->words = memory_resize(table->words, (size_t)orbits * each, sizeof *table->words);
        for (size_t orbit = (size_t)orbits; orbit-- > 0;) {
            size_t kept = orbit < (size_t)reference->orbit_count ? old : 0;
            uint32_t *words = table->words + orbit * each;
            if (orbit)
                memmove(words, table->words + orbit * old, kept * sizeof *words);
            memset(words + kept, 0, (each - kept) * sizeof *words);
        }
    }
    reference->ready_blocks = blocks;
}

static void begin_orbit(struct reference *reference)
{
    int index = reference->orbit_count++;
    struct reference_orbit *orbit = reference->orbits[index] = NEW(struct reference_orbit, 1);
    stepper_init(&orbit->stepper, &reference->perturbation, index);
    orbit->closest = INFINITY;
    reference->ends[index] = INT_MAX;
}

static bool upload(struct gpu *gpu, struct gpu_buffer **buffer, const void *bytes, size_t size,
                   struct error *err)
{
    if (size > gpu_limits(gpu)->table_bytes)
        return FAIL(err, STATUS_FAILED, "it is too long for this device's tables");
    return gpu_buffer_reserve(gpu, buffer, size, GPU_BUFFER_DEVICE, err) &&
           gpu_upload(gpu, *buffer, bytes, size, err);
}

/* Fills the room that the tables have for one orbit. */
static bool compute_blocks(struct reference *reference, int index, struct monitor *monitor,
                           struct error *err)
{
    struct reference_orbit *orbit = reference->orbits[index];
    int to = reference->ready_blocks, end = stage_end(to - 1);
    if (orbit->next_block < to && reference->ends[index] == INT_MAX)
        orbit->stepper.workers = workers_start(&orbit->stepper.step);
    bool ok = true;
    while (ok && orbit->next_block < to && reference->ends[index] == INT_MAX) {
        compute_block(reference, index, orbit->next_block++);
        ok = monitor_may_continue(monitor, err);
        if (clock_seconds() > reference->reported + REPORT_SECONDS) {
            reference->reported = clock_seconds();
            char name[64];
            snprintf(name, sizeof name, "reference orbit to step %d", end * BLOCK_STEPS);
            monitor_activity(monitor, name, (double)orbit->next_block / end);
        }
    }
    workers_stop(&orbit->stepper.workers);
    if (ok && orbit->hinted_blocks < to) {
        store_hints(reference, index, orbit->hinted_blocks, to);
        orbit->hinted_blocks = to;
    }
    return ok;
}

#define GROWING "taking the reference orbit on to step %d"
#define ADVICE "lower `iterations`"

/* How long an orbit gets is known only as it is computed. Its tables grow on the host and on the
 * device, and the largest, about half of them, is on its way between the two. */
static bool make_room(struct reference *reference, int orbits, int blocks, struct error *err)
{
    double block_bytes = 0, total = (double)orbits * blocks;
    for (int i = 0; i < TABLE_KINDS; i++)
        block_bytes += (double)(reference->tables[i].block_words * sizeof(uint32_t));
    double added = total - (double)reference->orbit_count * reference->ready_blocks;
    double on_device = reference->is_on_processor ? total - reference->uploaded_blocks : 0;
    double bytes = block_bytes * (added + on_device + total / 2);
    char what[100];
    snprintf(what, sizeof what, GROWING, blocks * BLOCK_STEPS);
    if (!memory_check((struct footprint){bytes, bytes}, STATUS_FAILED, what, ADVICE, err))
        return false;
    grow_tables(reference, orbits, blocks);
    return true;
}

/* make_room() sees neither a GPU's own memory nor what a driver wastes, so this can run out. */
bool reference_upload(struct reference *reference, struct gpu *gpu, struct error *err)
{
    if (reference->uploaded_blocks == reference->orbit_count * reference->ready_blocks)
        return true;
    const struct dip_table *dips = &reference->dips;
    for (int kind = 0; kind < TABLE_KINDS; kind++) {
        struct reference_table *table = &reference->tables[kind];
        size_t words = table_words(reference, kind);
        if (kind == TABLE_BLA && dips->word_count) {
            table->words = memory_resize(table->words, words + dips->word_count, sizeof(uint32_t));
            memcpy(table->words + words, dips->words, dips->word_count * sizeof(uint32_t));
            words += dips->word_count;
        }
        struct error cause;
        if (!upload(gpu, &table->buffer, table->words, words * sizeof(uint32_t), &cause))
            return FAIL(err, cause.status, GROWING ": %s%s", reference->ready_blocks * BLOCK_STEPS,
                        cause.message, cause.status == STATUS_FAILED ? "; " ADVICE : "");
    }
    reference->uploaded_blocks = reference->orbit_count * reference->ready_blocks;
    return true;
}

/* An orbit may add starts as it goes. Their orbits are then computed from the beginning. */
static bool compute_to(struct reference *reference, int to, struct monitor *monitor,
                       struct error *err)
{
    int begun = reference->orbit_count;
    if (begun && to > reference->ready_blocks && !make_room(reference, begun, to, err))
        return false;
    for (int i = 0; i < reference->perturbation.starts.count; i++) {
        if (i >= begun) {
            if (!make_room(reference, i + 1, to, err))
                return false;
            begin_orbit(reference);
        }
        if (!compute_blocks(reference, i, monitor, err))
            return false;
    }
    return true;
}

/* How many blocks to have next, on the way to what a view needs; 0 if there are enough.
 *
 * Pixels wait for more only at the end of a stage, as no BLA step crosses that. But where they all
 * rebase at a period, a lone orbit can stop just beyond. It is looked for a little at a time. */
static int next_length(const struct reference *reference, struct reference_use use)
{
    int ready = reference->ready_blocks, end = stage_end(ready);
    bool is_whole = end == 2 * ready, is_alone = reference->orbit_count == 1;
    struct horizon horizon = horizon_of(reference, use);
    bool is_short = ready <= horizon.step / BLOCK_STEPS + HINT_BLOCKS;
    if (reference->perturbation.has_periods && is_short && reference->ends[0] == INT_MAX)
        return is_alone ? MIN(ready + MAX(end / 32, FIRST_BLOCKS), end) : end;
    return is_whole || (is_alone && horizon.is_period) ? 0 : end;
}

bool reference_compute(struct reference *reference, struct reference_use use,
                       struct monitor *monitor, struct error *err)
{
    /* The first round finishes what a stop or a failure may have interrupted. */
    for (int to = MAX(reference->ready_blocks, FIRST_BLOCKS); to; to = next_length(reference, use))
        if (!compute_to(reference, to, monitor, err))
            return false;
    return true;
}

bool reference_extend(struct reference *reference, struct monitor *monitor, struct error *err)
{
    return compute_to(reference, stage_end(reference->ready_blocks), monitor, err);
}
