/* How the orbits of one view are computed: the arithmetic, the kernel's form and its numbers. */
#pragma once

#include "gpu/compute.h"
#include "render/formula.h"
#include "render/view.h"

enum arithmetic { ARITHMETIC_FLOATS, ARITHMETIC_DOUBLES, ARITHMETIC_PERTURBED };

struct plan_params {
    const struct shot *shot;
    const struct formula *formula;
    struct view view;
    int64_t limit;   /* of steps */
    int64_t ceiling; /* of the limits whose counts must be stored alike; 0: `limit` */
};

struct plan {
    const struct shot *shot;
    const struct formula *formula;
    struct view view;
    enum arithmetic arithmetic;
    int64_t limit, ceiling;
    bool has_exact_counts;
    int field_words;        /* for each sample */
    int trip_steps;         /* taken by one trip of the kernel's loop */
    double step_operations; /* for one sample */
    struct kernel_params params;
    struct digest key; /* equal for plans that give the same samples */
};

/* True if plain floats are ample for the view, whatever the formula. */
bool floats_resolve(const struct view *view);

/* True if some arithmetic resolves the view; if none does, says how deep the formula can go. */
bool formula_reaches(const struct formula *formula, const struct view *view, bool has_fp64,
                     struct error *err);

/* Picks the cheapest one that does. */
bool choose_arithmetic(const struct gpu *gpu, const struct formula *formula,
                       const struct view *view, enum arithmetic *arithmetic, struct error *err);

bool plan_make(struct plan *plan, const struct gpu *gpu, const struct plan_params *params,
               struct error *err);

/* What a kernel must know to handle the plan's samples; also to gather them into pixels; and to
 * iterate. Kernels that only iterate serve any view, so that a zoom compiles few of them. */
void plan_define_samples(const struct plan *plan, struct text *defines);
void plan_define_pixels(const struct plan *plan, struct text *defines);
void plan_define_orbits(const struct plan *plan, struct text *defines);

/* The shader file whose loop iterates the plan in plain arithmetic. */
const char *plan_stepper(const struct plan *plan);

/* Loop trips that the longest plain orbit takes. */
int64_t plan_trips(const struct plan *plan);
