#include "render/trace.h"

#include "base/memory.h"
#include "expr/machine.h"
#include "render/formula.h"

#include <math.h>

#define NEWTON_MOVE 0.001

static void keep_point(struct trace *trace, const struct big *z, size_t most_points)
{
    if (trace->point_count == most_points || !big_is_finite(z))
        return;
    double *point = trace->points[trace->point_count++];
    point[0] = mpfr_get_d(z->re, MPFR_RNDN);
    point[1] = mpfr_get_d(z->im, MPFR_RNDN);
}

/* Judges the step that led to `z` by way of `move`. */
static void judge(struct trace *trace, const struct shot *shot, const struct formula *formula,
                  const struct big *z, const struct big *move)
{
    trace->count = (double)trace->steps;
    if (formula->is_newton) {
        double ratio = big_log2_abs(move) / log2(NEWTON_MOVE);
        trace->escaped = ratio > 1;
        trace->count -= fmin(log2(fmax(ratio, 1)), 1);
        return;
    }
    double log2_size = big_log2_abs(z);
    trace->escaped = !(log2_size <= log2(shot->bailout));
    if (trace->escaped && formula->degree && isfinite(log2_size))
        trace->count -= log2(log2_size) / log2(formula->degree);
}

struct trace trace_orbit(const struct shot *shot, const struct big *pixel, int64_t most_steps,
                         size_t most_points)
{
    struct trace trace = {.points = memory_alloc(most_points, sizeof *trace.points)};
    struct formula formula;
    if (formula_init(&formula, shot, &(struct error){0})) {
        struct machine machine;
        struct big move;
        machine_init(&machine, &formula.circuit, (wire[]){formula.step.re, formula.step.im}, 2,
                     formula.bits);
        big_init(&move, formula.bits);
        big_set(&machine.pixel, pixel);
        circuit_evaluate(&formula.circuit, formula.start, pixel, pixel, &machine.z);
        keep_point(&trace, &machine.z, most_points);
        while (!trace.escaped && trace.steps < most_steps) {
            machine.n = trace.steps++;
            machine_run(&machine);
            big_set(&move, &machine.z);
            machine_read(&machine, formula.step, &machine.z);
            big_sub(&move, &machine.z, &move);
            keep_point(&trace, &machine.z, most_points);
            judge(&trace, shot, &formula, &machine.z, &move);
        }
        big_clear(&move);
        machine_clear(&machine);
    }
    formula_clear(&formula);
    return trace;
}
