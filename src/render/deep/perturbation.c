#include "render/deep/perturbation.h"

#include "base/memory.h"
#include "expr/calculus.h"
#include "expr/interpreter.h"
#include "render/kernel/builder.h"

#include <math.h>
#include <stdlib.h>

static const struct ir_complex none = {IR_ZERO, IR_ZERO};

static void copy_without_guards(struct perturbation *p, const struct formula *formula)
{
    ir_copy(&p->ir, &formula->ir);
    ir_value *map = ir_drop_guards(&p->ir);
    p->iteration.start = ir_state_mapped(&formula->iteration.start, map);
    p->iteration.step = ir_state_mapped(&formula->iteration.step, map);
    for (int i = 0; i < p->ir.entry_count; i++)
        p->iteration.entries[i] = ir_state_mapped(&formula->iteration.entries[i], map);
    p->trap = (struct ir_complex){map[formula->trap.re], IR_ZERO};
    p->until = (struct ir_complex){map[formula->until.re], map[formula->until.im]};
    p->term = map[formula->term];
    free(map);
}

/* As variable `k` moves along `axis`. The one after the last stands for the pixel. */
static struct ir_state derivative_by(struct perturbation *p, int k, struct ir_complex axis)
{
    struct ir_state motion = {.count = p->variable_count};
    if (k < p->variable_count)
        motion.variables[k] = axis;
    return differentiate_state(&p->ir, &p->iteration.step, &motion,
                               k < p->variable_count ? none : axis);
}

static struct ir_state times_i(struct ir *ir, struct ir_state state)
{
    for (struct ir_complex *a = state.variables; a < state.variables + state.count; a++)
        *a = ir_complex_times_i(ir, *a);
    return state;
}

static void find_derivatives(struct perturbation *p, bool is_conformal)
{
    const struct ir_complex real = {IR_ONE, IR_ZERO}, imaginary = {IR_ZERO, IR_ONE};
    for (int k = 0; k <= p->variable_count; k++) {
        p->jacobian[k][0] = derivative_by(p, k, real);
        p->jacobian[k][1] =
            is_conformal ? times_i(&p->ir, p->jacobian[k][0]) : derivative_by(p, k, imaginary);
    }
    if (p->starts.max_count > p->starts.count)
        p->second_derivative = differentiate(&p->ir, p->jacobian[0][0].z, real, none);
}

/* shaders/deep/orbit.glsl knows their order. */
static void add_first_terms(struct perturbation *p)
{
    int parts = 2 * p->variable_count;
    for (int part = 0; part < parts; part++)
        reference_terms_add(&p->terms, ir_input(&p->ir, ir_part_input(part)));
    if (p->ir.entry_count > 1)
        reference_terms_add(&p->terms, ir_input(&p->ir, IR_IN_ENTRY));
    if (p->is_polynomial && !p->starts.is_off_center && p->variable_count == 1)
        return;
    p->near_term = p->terms.count;
    for (int i = 0; i <= parts; i++)
        reference_terms_add(&p->terms, IR_ZERO);
}

/* The formula's derivative, but with the part from z to z left to args.jacobian. */
static struct ir_state derivative_with_jacobian(struct perturbation *p)
{
    struct ir *ir = &p->ir;
    struct ir_state motion = ir_state_change_input(ir, p->variable_count), others = motion;
    struct ir_complex dpixel = ir_complex_input(ir, IR_IN_DPIXEL);
    struct ir_state derivative = differentiate_state(ir, &p->iteration.step, &motion, dpixel);
    others.z = none;
    derivative.z = differentiate_state(ir, &p->iteration.step, &others, dpixel).z;
    for (int axis = 0; axis < 2; axis++) {
        struct ir_complex column = ir_complex_input(ir, (enum ir_input)(IR_IN_JACOBIAN + 2 * axis));
        struct ir_complex along =
            ir_complex_mul(ir, column, (struct ir_complex){motion.parts[axis], IR_ZERO});
        derivative.z = ir_complex_add(ir, derivative.z, along);
    }
    return derivative;
}

/* Defines the macros `prefix`_CHANGE and `prefix`_DERIVATIVE, and returns the cost of the first. */
static int define_step(struct perturbation *p, const struct formula *formula, const char *prefix,
                       struct perturb_options options)
{
    struct perturbed step = perturb(&p->ir, &p->iteration.step, options);
    bool has_jacobian = options.jacobian && formula->derivative_count;
    const struct glsl_array arrays[] = {
        {"result.change", step.change.variables, p->variable_count},
        {"result.moved", step.moved.variables, options.has_exact_sums ? p->variable_count : 0},
        {"result.jacobian", step.jacobian, has_jacobian ? 2 : 0},
    };
    char name[40];
    snprintf(name, sizeof name, "%s_CHANGE", prefix);
    glsl_define_arrays(&p->glsl, name, &p->ir, arrays, COUNT_OF(arrays), &p->terms);
    snprintf(name, sizeof name, "%s_DERIVATIVE", prefix);
    if (has_jacobian) {
        struct ir_state derivative = derivative_with_jacobian(p);
        glsl_define_state(&p->glsl, name, &p->ir, &derivative);
    } else {
        text_printf(&p->glsl, "#define %s FORMULA_DERIVATIVE\n", name);
    }
    return cost_of_state(&p->ir, &step.change);
}

/* Where no check is needed, differences are so small that functions need only short series. */
static void define_small_step(struct perturbation *p, struct perturb_options options)
{
    options.has_small_changes = true;
    struct perturbed step = perturb(&p->ir, &p->iteration.step, options);
    const struct glsl_array change = {"result.change", step.change.variables, p->variable_count};
    glsl_define_arrays(&p->glsl, "SMALL_CHANGE", &p->ir, &change, 1, &p->terms);
}

/* A polynomial has one step for both ranges. Any other formula has a quick one in floats, and a
 * careful one in extended range for the blocks that pass near a pole or a critical point. */
static void define_steps(struct perturbation *p, const struct formula *formula)
{
    const struct ir_complex jacobian[] = {p->jacobian[0][0].z, p->jacobian[0][1].z};
    struct perturb_options quick = {.is_conformal = formula->is_conformal}, careful = quick;
    quick.jacobian = p->starts.is_off_center ? jacobian : NULL;
    careful.jacobian = p->is_polynomial ? quick.jacobian : jacobian;
    careful.has_exact_sums = !p->is_polynomial;
    p->cost = formula->cost + define_step(p, formula, "FLOAT", quick);
    if (!p->is_polynomial)
        define_small_step(p, quick);
    p->float_terms = p->terms.count;
    define_step(p, formula, "FLOATEXP", careful);

    struct perturb_options once = {.has_no_terms = true};
    struct perturbed start = perturb(&p->ir, &p->iteration.start, once);
    glsl_define_state(&p->glsl, "FORMULA_START_CHANGE", &p->ir, &start.change);
}

/* Folds are left out: they must see the sign of each part, however small beside the other. */
static void define_pure_power(struct perturbation *p, const struct formula *formula)
{
    struct ir *ir = &p->ir;
    struct ir_complex addend, pixel = ir_complex_input(ir, IR_IN_PIXEL);
    bool is_pure = !p->near_term && is_power_plus(ir, p->iteration.step.z, &addend);
    bool adds_pixel = is_pure && addend.re == pixel.re && addend.im == pixel.im;
    is_pure =
        is_pure && (adds_pixel || (!ir->nodes[addend.re].varies && !ir->nodes[addend.im].varies));
    p->period_power = adds_pixel && !p->is_on_fold ? (int)formula->max_degree : 0;
    define(&p->glsl, "PERIOD_POWER", p->period_power);
    struct ir_list needed = ir_state_dependencies(ir, &p->iteration.step);
    for (int i = 0; i < needed.count; i++)
        is_pure &= ir->nodes[needed.values[i]].op != IR_ABS;
    free(needed.values);
    define(&p->glsl, "PURE_POWER", is_pure ? (int)formula->max_degree : 0);
    define(&p->glsl, "ADDS_PIXEL", adds_pixel);
}

static void define_layout(struct perturbation *p, const struct formula *formula)
{
    int orbits = 1;
    while (orbits < p->starts.max_count)
        orbits *= 2;
    define(&p->glsl, "ORBIT_COUNT", orbits);
    define(&p->glsl, "CRITICAL_ORBIT", p->starts.first_target);
    define(&p->glsl, "TERM_COUNT", p->float_terms);
    define(&p->glsl, "FLOATEXP_TERM_COUNT", p->terms.count);
    define(&p->glsl, "NEAR_TERM", p->near_term);
    define(&p->glsl, "REBASED_VARIABLES", p->rebased_variables);
    define(&p->glsl, "ON_FOLD", p->is_on_fold);
    define(&p->glsl, "DETACHES", !p->is_polynomial);
    define(&p->glsl, "REATTACHES",
           !formula->is_julia && p->variable_count == 1 && p->ir.entry_count == 1);
}

static bool is_real_at_a_real_point(const struct ir *ir, struct ir_complex f)
{
    struct big point, value;
    big_init(&point, 64);
    big_init(&value, 64);
    big_set_d(&point, M_LN2, 0);
    ir_evaluate(ir, f, &point, &point, &value);
    bool is_real = mpfr_zero_p(value.im);
    big_clear(&point);
    big_clear(&value);
    return is_real;
}

bool folds_at_real_axis(const struct formula *formula)
{
    const struct ir *ir = &formula->ir;
    const struct iteration *iteration = &formula->iteration;
    if (formula->is_conformal || formula->perturbs != PERTURBS_POLYNOMIAL ||
        iteration->step.count > 1)
        return false;
    bool folds = false;
    struct ir_list needed = ir_state_dependencies(ir, &iteration->step);
    for (int i = 0; i < needed.count; i++) {
        const struct ir_node *node = &ir->nodes[needed.values[i]], *of = &ir->nodes[node->args[0]];
        folds |= node->op == IR_ABS && of->op == IR_INPUT && of->index == IR_IN_Z + 1;
    }
    free(needed.values);
    folds = folds && is_real_at_a_real_point(ir, iteration->start.z);
    for (int i = 0; i < ir->entry_count; i++)
        folds = folds && is_real_at_a_real_point(ir, iteration->entries[i].z);
    return folds;
}

bool perturbation_init(struct perturbation *p, const struct formula *formula,
                       const struct big *pixel, struct error *err)
{
    *p = (struct perturbation){
        .variable_count = formula->iteration.step.count,
        .forgetting = formula->forgetting,
        .term_uses_n = formula->term_uses_n,
        .until_uses_n = formula->has_until && formula->uses_n,
        .has_trap = formula->channels & CHANNEL(TRAP),
        .has_average = formula->channels & CHANNEL(AVERAGE),
        .has_until = formula->has_until,
        .comes_to_rest = formula->is_newton || formula->converges,
        .bailout = formula->is_newton || formula->has_until ? INFINITY : formula->bailout,
        .is_conformal = formula->is_conformal,
        .is_polynomial = formula->perturbs == PERTURBS_POLYNOMIAL,
    };
    copy_without_guards(p, formula);
    big_init(&p->pixel, formula->bits);
    big_set(&p->pixel, pixel);
    p->is_additive = is_additive_in_pixel(&p->ir, &p->iteration.step);
    p->rebased_variables = reads_kept(&p->ir, p->iteration.step.z) ? p->variable_count : 1;
    starts_init(&p->starts,
                &(struct start_params){&p->ir, &p->iteration, &p->pixel, p->is_polynomial,
                                       formula->is_conformal && p->rebased_variables == 1});
    p->has_periods = p->is_polynomial && !formula->is_julia && p->variable_count == 1 &&
                     p->starts.first_target == 0;
    /* The others must see the points at a dip and after it, or may end there. */
    p->has_dip_steps =
        p->has_periods && !(p->has_trap || p->has_average || p->has_until || p->comes_to_rest);
    p->is_on_fold = mpfr_zero_p(pixel->im) && folds_at_real_axis(formula);
    find_derivatives(p, formula->is_conformal);
    add_first_terms(p);
    define_steps(p, formula);
    define_pure_power(p, formula);
    define_layout(p, formula);
    return ir_fits(&p->ir, err);
}

void perturbation_clear(struct perturbation *p)
{
    starts_clear(&p->starts);
    big_clear(&p->pixel);
    ir_clear(&p->ir);
    free(p->terms.values);
    text_free(&p->glsl);
}
