/* Iterates every pixel of a scene in the processor's widest vectors, on all cores, and prints how
 * many steps stayed within the bailout. Nothing is coloured or stored. */
#include "quadratic.h"

#include "base/memory.h"

#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#if defined __AVX512F__
#define VECTOR_BYTES 64
#elif defined __AVX__
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));

enum {
    LANES = VECTOR_BYTES / sizeof(float),
    ROWS = 4, /* iterated together, to hide the latency of a step */
    STEPS_BETWEEN_EXITS = 8,
};

struct work {
    const struct film *film;
    struct quadratic *frames;
    int64_t frame_count;
    atomic_int_fast64_t next_band, steps; /* a band is ROWS rows of one frame */
};

static bool any(ints mask)
{
    uint64_t words[sizeof mask / sizeof(uint64_t)], all = 0;
    memcpy(words, &mask, sizeof mask);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        all |= words[i];
    return all != 0;
}

/* An escaped lane runs on to infinity and NaN, where every comparison stays false. */
static ints iterate_block(const struct quadratic *frame, floats column, int top)
{
    const floats zero = {0};
    floats x[ROWS], y[ROWS], cx[ROWS], cy[ROWS];
    for (int row = 0; row < ROWS; row++) {
        floats re = frame->first_pixel[0] + column * frame->spacing;
        floats im = zero + (frame->first_pixel[1] - (float)(top + row) * frame->spacing);
        x[row] = frame->c_is_pixel ? zero : re;
        y[row] = frame->c_is_pixel ? zero : im;
        cx[row] = frame->c_is_pixel ? re : zero + frame->c[0];
        cy[row] = frame->c_is_pixel ? im : zero + frame->c[1];
    }
    ints steps = {0}, running = ~steps;
    for (int n = 0; n < frame->iterations && any(running); n += STEPS_BETWEEN_EXITS) {
        for (int step = 0; step < STEPS_BETWEEN_EXITS; step++) {
            running = (ints){0};
            for (int row = 0; row < ROWS; row++) {
                floats re = x[row] * x[row] + (cx[row] - y[row] * y[row]);
                y[row] = (x[row] + x[row]) * y[row] + cy[row];
                x[row] = re;
                ints within = re * re + y[row] * y[row] <= frame->bailout_squared;
                steps -= within;
                running |= within;
            }
        }
    }
    return steps;
}

static int64_t iterate_band(const struct quadratic *frame, int width, int top)
{
    floats lanes = {0};
    for (int lane = 0; lane < LANES; lane++)
        lanes[lane] = (float)lane;
    ints steps = {0};
    for (int left = 0; left < width; left += LANES)
        steps += iterate_block(frame, lanes + (float)left, top);
    int64_t sum = 0;
    for (int lane = 0; lane < LANES; lane++)
        sum += steps[lane];
    return sum;
}

static void *take_bands(void *context)
{
    struct work *work = context;
    int64_t bands = divide_up(work->film->height, ROWS), steps = 0;
    for (int64_t band; (band = work->next_band++) < bands * work->frame_count;)
        steps += iterate_band(&work->frames[band / bands], work->film->width, band % bands * ROWS);
    work->steps += steps;
    return NULL;
}

static void run_on_all_cores(struct work *work)
{
    cpu_set_t cores;
    int wanted = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) - 1 : 0;
    pthread_t threads[CPU_SETSIZE];
    int count = 0;
    while (count < wanted && pthread_create(&threads[count], NULL, take_bands, work) == 0)
        count++;
    take_bands(work);
    while (count)
        pthread_join(threads[--count], NULL);
}

static bool run(const struct scene *scene, bool only_first, struct error *err)
{
    const struct film *film = scene_film(scene);
    struct work work = {.film = film, .frame_count = only_first ? 1 : film->frames};
    work.frames = NEW(struct quadratic, work.frame_count);
    bool ok = true;
    for (int64_t frame = 0; ok && frame < work.frame_count; frame++)
        ok = quadratic_at(scene, frame, &work.frames[frame], err);
    if (ok) {
        run_on_all_cores(&work);
        printf("{\"lanes\":%d,\"steps\":%" PRId64 "}\n", LANES, (int64_t)work.steps);
    }
    free(work.frames);
    return ok;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: native_loop SCENE first|all\n", stderr);
        return STATUS_BAD_INPUT;
    }
    struct error err = {0};
    struct scene *scene = quadratic_load(argv[1], &err);
    bool ok = scene && run(scene, strcmp(argv[2], "first") == 0, &err);
    if (!ok)
        fprintf(stderr, "native_loop: %s\n", err.message);
    scene_destroy(&scene);
    return ok ? STATUS_OK : (int)err.status;
}
