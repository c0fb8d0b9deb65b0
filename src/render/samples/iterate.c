#include "render/samples/iterate.h"

#include "base/memory.h"
#include "render/deep/cache.h"
#include "render/orbit/state.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_RUNNING_SAMPLES = 1 << 19, /* which bounds the saved states */
    /* Loop trips in one dispatch. With fewer, saving and restoring would cost too much. With more,
     * a GPU would stand half empty while a few long orbits hold up the start of the others. */
    MIN_BUDGET = 32,
    FULL_GPU_BUDGET = 512,
    /* A processor saves orbits slowly, and far fewer invocations fill it. So it takes only as many
     * as can each have this budget, down to a number that still occupies all its cores. */
    PROCESSOR_BUDGET = 512,
    MIN_PROCESSOR_CAPACITY = 1 << 13,
    /* Lanes that wait for each other can multiply the trips of a perturbed kernel. */
    MAX_PERTURBED_BUDGET = MAX_LOOP_TRIPS / 24,
    MAX_UNROLLED_COST = 200,
};

/* What a dispatch leaves to do, in invocations. shaders/samples/iterate.comp writes it. */
struct iterate_status {
    int32_t saved, unstarted;
    int32_t needs_reference; /* some orbit has reached the end of what there is of it */
};

struct iterate_pass {
    struct gpu *gpu;
    struct monitor *monitor;
    /* Dispatch number n writes those at n % 2, and reads the others. */
    struct gpu_buffer *states[2], *statuses[2];
    struct reference_cache references;
};

/* One call of iterate_pass_fill(). */
struct filling {
    const struct plan *plan;
    struct reference *reference; /* or NULL */
    struct kernel kernel;
    int invocations;        /* how many the buffer takes */
    double trip_operations; /* of one invocation's loop */
    int max_budget;         /* of loop trips in one dispatch */
    int max_capacity;       /* invocations in one dispatch */

    int64_t dispatched, known;    /* dispatches: all so far, and those whose status the host has */
    struct iterate_status status; /* the latest that it has */
    int ready_blocks[2];          /* of the reference, as each of the last two dispatches saw it */
};

struct iterate_pass *iterate_pass_create(struct gpu *gpu, struct monitor *monitor)
{
    struct iterate_pass *iterate = NEW(struct iterate_pass, 1);
    *iterate = (struct iterate_pass){gpu, monitor, .references = {gpu, monitor}};
    return iterate;
}

void iterate_pass_destroy(struct iterate_pass **handle)
{
    struct iterate_pass *iterate = *handle;
    if (!iterate)
        return;
    for (int i = 0; i < 2; i++) {
        gpu_buffer_destroy(iterate->gpu, &iterate->states[i]);
        gpu_buffer_destroy(iterate->gpu, &iterate->statuses[i]);
    }
    reference_cache_clear(&iterate->references);
    free(iterate);
    *handle = NULL;
}

void iterate_pass_prefetch(struct iterate_pass *iterate, const struct plan *plan)
{
    reference_cache_prefetch(&iterate->references, plan);
}

/* Where the pixel is added at each step, no difference falls far below the pixel's own. */
static bool needs_extended_range(const struct plan *plan)
{
    const struct formula *formula = plan->formula;
    return !(formula->is_additive && !formula->is_julia && plan->view.log2_spacing > -60);
}

/* Any of these may have been swapped or have grown since the last dispatch. */
static void bind_buffers(struct iterate_pass *iterate, struct filling *filling)
{
    struct kernel *kernel = &filling->kernel;
    int64_t now = filling->dispatched % 2, last = 1 - now;
    kernel_bind_storage(kernel, "states", (struct gpu_range){iterate->states[now]});
    kernel_bind_storage(kernel, "status", (struct gpu_range){iterate->statuses[now]});
    kernel_bind_storage(kernel, "old_status", (struct gpu_range){iterate->statuses[last]});
    kernel_bind_table(
        kernel, "old_states",
        (struct gpu_table){iterate->states[last], .single_words = filling->plan->lanes == 1});
    if (filling->reference)
        reference_cache_bind(&iterate->references, filling->plan, kernel);
}

static bool build_kernel(struct iterate_pass *iterate, struct filling *filling,
                         struct gpu_range out, struct error *err)
{
    const struct plan *plan = filling->plan;
    struct kernel *kernel = &filling->kernel;
    kernel_init(kernel, iterate->gpu, "iterate", plan->lanes);
    plan_bind_samples(plan, kernel);
    plan_bind_orbits(plan, kernel);
    state_define(plan, &kernel->source);
    kernel_bind_storage(kernel, "sample_buffer", out);
    bind_buffers(iterate, filling);

    filling->trip_operations = plan->lanes * plan->trip_steps * plan->step_operations;
    filling->max_budget = MAX_LOOP_TRIPS / 2 - 300;
    if (filling->reference) {
        const struct perturbation *perturbation = &filling->reference->perturbation;
        bool unrolls = perturbation->cost <= MAX_UNROLLED_COST;
        kernel_choose(kernel, "ORBIT_LOOP", "deep/loop.glsl");
        text_append(&kernel->source, perturbation->glsl.data);
        text_printf(&kernel->source, "#define BLOCK_UNROLLING %s\n",
                    unrolls ? "unroll" : "dont_unroll");
        bool is_extended = needs_extended_range(plan);
        define(&kernel->source, "EXTENDED", is_extended);
        define(&kernel->source, "HAS_DIP_STEPS",
               is_extended && reference_has_dips(filling->reference, iterate->references.use));
        filling->trip_operations = (double)plan->lanes * BLOCK_STEPS * perturbation->cost;
        filling->max_budget = MAX_PERTURBED_BUDGET / (unrolls ? 1 : BLOCK_STEPS + 2);
    }
    double serial_budget = MAX_SERIAL_OPERATIONS / filling->trip_operations;
    filling->max_budget = (int)fmax(fmin(filling->max_budget, serial_budget), 1);
    return kernel_compile(kernel, "samples/iterate.comp", err);
}

/* In loop trips. */
static int64_t longest_orbit(const struct filling *filling)
{
    return filling->reference ? INT64_MAX : plan_trips(filling->plan);
}

/* How many invocations can have this budget in one dispatch. */
static int capacity_for(const struct gpu *gpu, const struct filling *filling, int64_t budget)
{
    return 64 * kernel_slice(gpu, 64 * (double)budget * filling->trip_operations);
}

static int choose_capacity(const struct gpu *gpu, const struct filling *filling)
{
    int most = capacity_for(gpu, filling, MIN_BUDGET);
    if (gpu_limits(gpu)->wants_gpu_shapes)
        return most;
    int64_t budget = MIN(MIN(PROCESSOR_BUDGET, filling->max_budget), longest_orbit(filling));
    return MIN(MAX(capacity_for(gpu, filling, budget), MIN_PROCESSOR_CAPACITY), most);
}

static bool reserve_buffers(struct iterate_pass *iterate, struct filling *filling,
                            struct error *err)
{
    struct gpu *gpu = iterate->gpu;
    const struct gpu_limits *limits = gpu_limits(gpu);
    int lanes = filling->plan->lanes;
    size_t bytes_each = (size_t)lanes * (sizeof(uint32_t) + state_bytes(filling->plan));
    size_t max_bytes =
        MIN(limits->storage_bytes, lanes == 1 ? limits->word_table_bytes : limits->table_bytes);
    int most = MIN(MAX_RUNNING_SAMPLES / lanes, MAX_GROUPS * kernel_group_size(gpu));
    most = (int)MIN((size_t)most, max_bytes / bytes_each / 64 * 64);
    int room = (int)MIN(round_up(filling->invocations, 64), most);
    filling->max_capacity = MIN(room, choose_capacity(gpu, filling));

    bool ok = true;
    for (int i = 0; ok && i < 2; i++)
        ok = gpu_buffer_reserve(gpu, &iterate->states[i], (size_t)room * bytes_each,
                                GPU_BUFFER_DEVICE, err) &&
             gpu_buffer_reserve(gpu, &iterate->statuses[i], sizeof(struct iterate_status),
                                GPU_BUFFER_READBACK, err);
    return ok;
}

static int invocations_left(const struct filling *filling)
{
    return filling->status.saved + filling->status.unstarted;
}

/* The fewer orbits are left, the longer each may run. */
static int choose_budget(const struct gpu *gpu, const struct filling *filling, int capacity)
{
    double budget = gpu_submission_budget(gpu) / (capacity * filling->trip_operations);
    if (gpu_limits(gpu)->wants_gpu_shapes)
        budget = fmin(budget, FULL_GPU_BUDGET * (double)MAX_RUNNING_SAMPLES /
                                  (capacity * filling->plan->lanes));
    return (int)fmin(fmax(budget, 2), filling->max_budget);
}

/* What is left can only shrink, so the latest known status gives room enough. */
static bool dispatch_next(struct iterate_pass *iterate, struct filling *filling, struct error *err)
{
    struct gpu *gpu = iterate->gpu;
    struct kernel *kernel = &filling->kernel;
    int capacity = MIN(invocations_left(filling), filling->max_capacity);
    int budget = choose_budget(gpu, filling, capacity);
    kernel->params.orbit.budget = budget;
    kernel->params.stored.capacity = capacity;
    kernel->params.stored.is_first = filling->dispatched == 0;
    bind_buffers(iterate, filling);
    filling->ready_blocks[filling->dispatched % 2] = kernel->params.orbit.ready_blocks;

    struct gpu_buffer *status = iterate->statuses[filling->dispatched % 2];
    int64_t longest = longest_orbit(filling);
    double operations = (double)MIN(budget, longest) * capacity * filling->trip_operations;
    if (!gpu_clear(gpu, status, sizeof(struct iterate_status), err) ||
        !kernel_run(kernel, divide_up(capacity, kernel_group_size(gpu)), operations, err))
        return false;
    bool was_known = filling->known == filling->dispatched++;
    if (!was_known || budget < longest)
        return gpu_start_reading(gpu, status, sizeof(struct iterate_status), err);
    /* Every orbit in it will end, so there is no need to ask. */
    filling->status = (struct iterate_status){.unstarted = invocations_left(filling) - capacity};
    filling->known++;
    return true;
}

static bool read_status(struct iterate_pass *iterate, struct filling *filling, struct error *err)
{
    int64_t oldest = filling->known++ % 2;
    const struct iterate_status *status =
        gpu_finish_reading(iterate->gpu, iterate->statuses[oldest], err);
    if (!status)
        return false;
    filling->status = *status;
    /* The dispatch before it may have asked already. */
    return !status->needs_reference ||
           filling->ready_blocks[oldest] < filling->reference->ready_blocks ||
           reference_cache_extend(&iterate->references, err);
}

bool iterate_pass_fill(struct iterate_pass *iterate, const struct plan *plan, struct gpu_range out,
                       struct error *err)
{
    double start = clock_seconds();
    struct filling filling = {.plan = plan};
    filling.invocations = sample_buffer_quads(plan) * (QUAD_LANES / plan->lanes);
    filling.status.unstarted = filling.invocations;
    if (plan->arithmetic == ARITHMETIC_PERTURBED) {
        filling.reference = reference_cache_find(&iterate->references, plan, err);
        if (!filling.reference)
            return false;
    }
    bool ok = build_kernel(iterate, &filling, out, err) && reserve_buffers(iterate, &filling, err);
    filling.kernel.params.stored.invocation_count = filling.invocations;

    /* A GPU gets its next dispatch before the host waits for the last one's status. At the end that
     * dispatch finds nothing to do. A processor would only lose time by it. */
    int max_unknown = gpu_limits(iterate->gpu)->wants_gpu_shapes ? 2 : 1;
    while (ok && invocations_left(&filling)) {
        monitor_activity_since(iterate->monitor, start, "iterating",
                               1 - (double)invocations_left(&filling) / filling.invocations);
        ok = monitor_may_continue(iterate->monitor, err) && dispatch_next(iterate, &filling, err) &&
             (filling.dispatched - filling.known < max_unknown ||
              read_status(iterate, &filling, err));
    }
    return ok;
}
