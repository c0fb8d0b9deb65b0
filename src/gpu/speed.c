#include "gpu/speed.h"

enum {
    GROUPS = 1024,
    GROUP_OPERATIONS = 64 * 4 * 8 * 2, /* each time round: invocations, lanes, steps, and * and + */
    FIRST_ROUNDS = 16,
    MAX_ROUNDS = 1 << 14,
};

/* Long enough that starting a dispatch hardly counts. */
#define ENOUGH_SECONDS 0.003

static const char source[] =
    "#version 450\n"
    "layout(local_size_x = 64) in;\n"
    "layout(binding = 0) uniform Params { int rounds; };\n"
    "layout(binding = 1) writeonly buffer Result { vec4 result; };\n"
    "#define STEP x = x * x + c;\n"
    "void main() {\n"
    "    vec4 c = vec4(1, 2, 3, 4) * -1e-6 * gl_GlobalInvocationID.x, x = c;\n"
    "    for (int i = int(gl_WorkGroupID.y); i < rounds; i++) {\n"
    "        STEP STEP STEP STEP STEP STEP STEP STEP\n"
    "    }\n"
    "    if (any(greaterThan(x, vec4(2))))\n"
    "        result = x; // never, but the compiler must do the work to know\n"
    "}\n";

bool speed_measure(struct gpu *gpu, struct error *err)
{
    struct queue *queue = &gpu->queue;
    int32_t rounds = FIRST_ROUNDS;
    struct gpu_dispatch dispatch = {
        .kernel = kernel_set_add(&gpu->kernels, queue, "speed", source, err),
        .stage = "measure speed",
        .params = &rounds,
        .params_size = sizeof rounds,
        .groups = GROUPS,
    };
    /* The first run only warms up, as a driver may finish compiling then. */
    if (!dispatch.kernel || !gpu_dispatch(gpu, &dispatch, err) || !queue_drain(queue, err))
        return false;
    for (;; rounds *= 4) {
        double start = clock_seconds();
        if (!gpu_dispatch(gpu, &dispatch, err) || !queue_drain(queue, err))
            return false;
        double seconds = queue->last_seconds > 0 ? queue->last_seconds : clock_seconds() - start;
        if (seconds >= ENOUGH_SECONDS || rounds == MAX_ROUNDS) {
            queue->speed = queue->peak_speed =
                (double)rounds * GROUPS * GROUP_OPERATIONS / (seconds * gpu->device.time_scale);
            queue->counts = (struct gpu_counts){0};
            return true;
        }
    }
}
