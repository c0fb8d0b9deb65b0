#include "expr/perturb.h"

#include "base/memory.h"

#include <stdlib.h>

/* Beyond these a kernel would take minutes to compile. */
enum { MAX_FOLDS = 100, MAX_GENERAL_NODES = 600 };

/* What is known of one node. */
struct shift {
    ir_value reference; /* its value on the reference orbit */
    ir_value change;    /* from that */
    ir_value moved;     /* their sum, worked out in the way that keeps most digits */
    ir_value remainder; /* the change, less the part that is linear in dz */
};

struct perturber {
    struct ir *ir;
    struct perturb_options options;
    bool is_general;
    struct shift *shifts; /* by node */
    ir_value is_far;      /* positive once a change is too large for the remainders to hold */
};

static enum perturbability node_perturbability(const struct ir *ir, const struct ir_node *node)
{
    const struct ir_node *a = &ir->nodes[node->args[0]], *b = &ir->nodes[node->args[1]];
    switch (node->op) {
    case IR_INPUT: return node->index == IR_IN_N ? PERTURBS_NOT : PERTURBS_POLYNOMIAL;
    case IR_NEGATE:
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_MULTIPLY:
    case IR_ABS: return PERTURBS_POLYNOMIAL;
    case IR_IF_POSITIVE: return a->differs ? PERTURBS_NOT : PERTURBS_POLYNOMIAL;
    case IR_POWER: return a->varies && b->varies ? PERTURBS_NOT : PERTURBS_GENERAL;
    case IR_FLOOR:
    case IR_MIN:
    case IR_MAX: return PERTURBS_NOT;
    default: return PERTURBS_GENERAL;
    }
}

enum perturbability perturbability_of(const struct ir *ir, const struct ir_state *f)
{
    struct ir_list needed = ir_state_dependencies(ir, f);
    int counts[PERTURBS_GENERAL + 1] = {0}, folds = 0;
    for (int i = 0; i < needed.count; i++) {
        const struct ir_node *node = &ir->nodes[needed.values[i]];
        counts[node_perturbability(ir, node)] += node->varies;
        folds += node->op == IR_ABS;
    }
    free(needed.values);
    if (counts[PERTURBS_NOT] || folds > MAX_FOLDS)
        return PERTURBS_NOT;
    if (!counts[PERTURBS_GENERAL])
        return PERTURBS_POLYNOMIAL;
    return needed.count <= MAX_GENERAL_NODES ? PERTURBS_GENERAL : PERTURBS_NOT;
}

/* The reference's `value`, to a float's precision however near zero it is. */
static ir_value exact(struct perturber *p, ir_value value)
{
    const struct ir_node *node = &p->ir->nodes[value];
    bool is_at_hand = node->op == IR_INPUT && node->index / 2 != IR_IN_PIXEL / 2;
    return p->options.has_no_terms || !node->varies || is_at_hand ? value : ir_term(p->ir, value);
}

static ir_value exact_unary(struct perturber *p, enum ir_op op, ir_value a)
{
    return exact(p, ir_unary(p->ir, op, a));
}

static ir_value exact_inverse(struct perturber *p, ir_value a)
{
    return exact(p, ir_binary(p->ir, IR_DIVIDE, IR_ONE, a));
}

/* a b + c d */
static ir_value two_products(struct ir *ir, ir_value a, ir_value b, ir_value c, ir_value d)
{
    return ir_complex_dot(ir, (struct ir_complex){a, c}, (struct ir_complex){b, d});
}

/* What follows the linear term in a function's series about 0. */
static ir_value tail(struct perturber *p, enum ir_op op, ir_value x)
{
    /* The divisors of x^2, x^3 and so on, as far as floats can tell for |x| < 1/8. */
    static const int divisors[IR_OP_COUNT][6] = {
        [IR_EXP_TAIL] = {2, 6, 24, 120},       [IR_LOG_TAIL] = {-2, 3, -4, 5, -6, 7},
        [IR_SIN_TAIL] = {0, -6, 0, 120},       [IR_SINH_TAIL] = {0, 6, 0, 120},
        [IR_COS_TAIL] = {-2, 0, 24, 0, -720},  [IR_COSH_TAIL] = {2, 0, 24, 0, 720},
        [IR_ATAN_TAIL] = {0, -3, 0, 5, 0, -7},
    };
    struct ir *ir = p->ir;
    ir_value square = ir_mul(ir, x, x), sums[2] = {IR_ZERO, IR_ZERO};
    if (!p->options.has_small_changes)
        return ir_mul(ir, square, ir_unary(ir, op, x));
    for (int k = COUNT_OF(divisors[op]) - 1; k >= 0; k--) {
        ir_value term = divisors[op][k] ? ir_number(ir, 1.0 / divisors[op][k]) : IR_ZERO;
        sums[k % 2] = ir_add(ir, ir_mul(ir, sums[k % 2], square), term);
    }
    return ir_mul(ir, square, ir_add(ir, ir_mul(ir, sums[1], x), sums[0]));
}

static ir_value note_far(struct perturber *p, ir_value test)
{
    p->is_far = ir_emit(p->ir, IR_IF_POSITIVE, test, IR_ONE, p->is_far);
    return test;
}

/* Positive where a change of this size is more than a quarter of the value. */
static ir_value outgrows(struct ir *ir, ir_value change_size, ir_value size)
{
    return ir_sub(ir, change_size, ir_mul(ir, size, ir_number(ir, 0.25)));
}

static ir_value note_if_outgrown(struct perturber *p, const struct shift *a)
{
    ir_value change_size = ir_unary(p->ir, IR_ABS, a->change);
    return note_far(p, outgrows(p->ir, change_size, ir_unary(p->ir, IR_ABS, a->reference)));
}

/* For a function of `a` with this slope, whose change has `rest` besides its linear term. */
static void apply_series(struct ir *ir, struct shift *self, const struct shift *a, ir_value slope,
                         ir_value rest)
{
    self->change = ir_add(ir, ir_mul(ir, slope, a->change), rest);
    self->remainder = ir_add(ir, ir_mul(ir, slope, a->remainder), rest);
}

/* Where `is_far` is positive a series is of no use, but plain subtraction loses little. */
static void subtract_if(struct perturber *p, struct shift *self, ir_value is_far)
{
    if (p->options.has_small_changes)
        return;
    ir_value plain = ir_sub(p->ir, self->moved, self->reference);
    self->change = ir_emit(p->ir, IR_IF_POSITIVE, is_far, plain, self->change);
}

static void shift_product(struct perturber *p, struct shift *self, const struct shift *a,
                          const struct shift *b)
{
    struct ir *ir = p->ir;
    ir_value moved_b = ir_add(ir, b->reference, b->change);
    if (a == b)
        self->change = ir_mul(ir, a->change, ir_add(ir, a->reference, moved_b));
    else
        self->change = two_products(ir, a->reference, b->change, a->change, moved_b);
    if (!p->options.jacobian)
        return;
    ir_value carried = two_products(ir, a->reference, b->remainder, a->remainder, b->reference);
    self->remainder = ir_add(ir, carried, ir_mul(ir, a->change, b->change));
}

/* (A + a)/(B + b) - A/B = (a - (A/B) b) / (B + b) */
static void shift_quotient(struct perturber *p, struct shift *self, struct ir_node node)
{
    struct ir *ir = p->ir;
    const struct shift *a = &p->shifts[node.args[0]], *b = &p->shifts[node.args[1]];
    ir_value top = ir_sub(ir, a->change, ir_mul(ir, self->reference, b->change));
    self->change = ir_mul(ir, top, ir_binary(ir, IR_DIVIDE, IR_ONE, b->moved));
    ir_value lost = two_products(ir, self->reference, b->remainder, self->change, b->change);
    ir_value left = ir_sub(ir, a->remainder, lost);
    self->remainder = ir_mul(ir, left, exact_inverse(p, node.args[1]));
    note_if_outgrown(p, b);
}

/* sqrt(A + a) - sqrt(A) = a / (sqrt(A + a) + sqrt(A)) */
static void shift_root(struct perturber *p, struct shift *self, const struct shift *a)
{
    struct ir *ir = p->ir;
    self->change = ir_binary(ir, IR_RATIO, a->change, ir_add(ir, self->moved, self->reference));
    ir_value left = ir_sub(ir, a->remainder, ir_mul(ir, self->change, self->change));
    self->remainder = ir_binary(ir, IR_RATIO, left, ir_add(ir, self->reference, self->reference));
    note_if_outgrown(p, a);
}

/* log(A + a) - log(A) = log(1 + a/A), if a is small beside A. */
static struct shift shift_of_logarithm(struct perturber *p, ir_value argument)
{
    const struct shift *a = &p->shifts[argument];
    ir_value slope = exact_inverse(p, argument);
    struct shift logarithm = {0};
    apply_series(p->ir, &logarithm, a, slope,
                 tail(p, IR_LOG_TAIL, ir_mul(p->ir, slope, a->change)));
    return logarithm;
}

/* exp(A + factor a) - exp(A) = exp(A) (exp(factor a) - 1) */
static void shift_exponential(struct perturber *p, struct shift *self, struct shift a,
                              ir_value factor)
{
    struct ir *ir = p->ir;
    a.change = ir_mul(ir, a.change, factor);
    a.remainder = ir_mul(ir, a.remainder, factor);
    ir_value rest = ir_mul(ir, self->reference, tail(p, IR_EXP_TAIL, a.change));
    apply_series(ir, self, &a, self->reference, rest);
}

/* Either the base or the exponent is constant. */
static void shift_power(struct perturber *p, struct shift *self, ir_value base, ir_value exponent)
{
    if (!p->ir->nodes[base].varies) {
        shift_exponential(p, self, p->shifts[exponent], ir_unary(p->ir, IR_LOG, base));
        return;
    }
    shift_exponential(p, self, shift_of_logarithm(p, base), exponent);
    subtract_if(p, self, note_if_outgrown(p, &p->shifts[base]));
}

/* By the angle-sum rules, f(A + a) - f(A) = f'(A) sin a + f(A) (cos a - 1), or with sinh and cosh.
 */
static void shift_wave(struct perturber *p, struct shift *self, struct ir_node node)
{
    static const enum ir_op partners[IR_OP_COUNT] = {
        [IR_SIN] = IR_COS, [IR_COS] = IR_SIN, [IR_SINH] = IR_COSH, [IR_COSH] = IR_SINH};
    struct ir *ir = p->ir;
    const struct shift *a = &p->shifts[node.args[0]];
    bool is_circular = node.op == IR_SIN || node.op == IR_COS;
    ir_value slope = exact_unary(p, partners[node.op], node.args[0]);
    if (node.op == IR_COS)
        slope = ir_unary(ir, IR_NEGATE, slope);
    ir_value odd = tail(p, is_circular ? IR_SIN_TAIL : IR_SINH_TAIL, a->change);
    ir_value even = tail(p, is_circular ? IR_COS_TAIL : IR_COSH_TAIL, a->change);
    apply_series(ir, self, a, slope, two_products(ir, slope, odd, self->reference, even));
}

/* 2 or -2 if the change takes `value` across zero, else 0. */
static ir_value sign_change(struct perturber *p, ir_value value)
{
    struct ir *ir = p->ir;
    ir_value before = exact(p, value), after = ir_add(ir, before, p->shifts[value].change);
    ir_value sign = ir_unary(ir, IR_SIGN, after);
    return ir_sub(ir, sign, ir_unary(ir, IR_SIGN, before));
}

/* The angle between the two points, unless the branch cut lies between them. */
static void shift_angle(struct perturber *p, struct shift *self, struct ir_node node)
{
    struct ir *ir = p->ir;
    const struct shift *x = &p->shifts[node.args[0]], *y = &p->shifts[node.args[1]];
    struct ir_complex from = {x->reference, exact(p, node.args[1])}, by = {x->change, y->change};
    ir_value norm = ir_complex_dot(ir, from, from), outward = ir_complex_dot(ir, from, by);
    ir_value across = ir_complex_cross(ir, from, by);
    ir_value tangent = ir_binary(ir, IR_DIVIDE, across, ir_add(ir, norm, outward));
    ir_value rest = tail(p, IR_ATAN_TAIL, tangent);
    self->change = ir_add(ir, tangent, rest);

    ir_value carried = ir_complex_cross(ir, from, (struct ir_complex){x->remainder, y->remainder});
    ir_value left = ir_sub(ir, carried, ir_mul(ir, tangent, outward));
    self->remainder = ir_add(ir, ir_binary(ir, IR_DIVIDE, left, norm), rest);

    ir_value change_size = ir_complex_rough_size(ir, by);
    ir_value is_large = outgrows(ir, change_size, ir_complex_rough_size(ir, from));
    ir_value crosses = ir_unary(ir, IR_ABS, sign_change(p, node.args[1]));
    ir_value is_cut = ir_emit(ir, IR_IF_POSITIVE, from.re, IR_ZERO, crosses);
    if (!p->options.has_exact_sums) /* the sign of y must be right */
        self->moved = ir_binary(ir, IR_ANGLE, x->moved, ir_add(ir, from.im, by.im));
    subtract_if(p, self, note_far(p, ir_emit(ir, IR_IF_POSITIVE, is_cut, IR_ONE, is_large)));
}

static void shift_fold(struct perturber *p, struct shift *self, struct ir_node node)
{
    struct ir *ir = p->ir;
    const struct shift *a = &p->shifts[node.args[0]];
    ir_value before = exact(p, node.args[0]), crossing = sign_change(p, node.args[0]);
    self->change = node.op == IR_SIGN ? crossing : ir_binary(ir, IR_ABS_CHANGE, before, a->change);
    if (node.op == IR_ABS)
        self->remainder = ir_mul(ir, ir_unary(ir, IR_SIGN, before), a->remainder);
    note_far(p, ir_unary(ir, IR_ABS, crossing));
}

static void shift_operation(struct perturber *p, struct shift *self, struct ir_node node)
{
    struct ir *ir = p->ir;
    const struct shift *a = &p->shifts[node.args[0]], *b = &p->shifts[node.args[1]],
                       *c = &p->shifts[node.args[2]];
    switch (node.op) {
    case IR_NEGATE:
    case IR_ADD:
    case IR_SUBTRACT:
        self->change = ir_binary(ir, node.op, a->change, b->change);
        self->remainder = ir_binary(ir, node.op, a->remainder, b->remainder);
        break;
    case IR_IF_POSITIVE: /* its test is the same for every pixel */
        self->change = ir_emit(ir, node.op, a->reference, b->change, c->change);
        self->remainder = ir_emit(ir, node.op, a->reference, b->remainder, c->remainder);
        break;
    case IR_MULTIPLY: shift_product(p, self, a, b); break;
    case IR_ABS:
    case IR_SIGN: shift_fold(p, self, node); break;
    case IR_DIVIDE:
    case IR_RATIO: shift_quotient(p, self, node); break;
    case IR_SQRT: shift_root(p, self, a); break;
    case IR_POWER: shift_power(p, self, node.args[0], node.args[1]); break;
    case IR_EXP: shift_exponential(p, self, *a, IR_ONE); break;
    case IR_ANGLE: shift_angle(p, self, node); break;
    case IR_LOG: {
        struct shift logarithm = shift_of_logarithm(p, node.args[0]);
        self->change = logarithm.change;
        self->remainder = logarithm.remainder;
        subtract_if(p, self, note_if_outgrown(p, a));
        break;
    }
    default: shift_wave(p, self, node);
    }
}

static bool is_square(const struct ir_node *node)
{
    return node->op == IR_MULTIPLY && node->args[0] == node->args[1];
}

/* True if the result can be far smaller than the rounding in its arguments allows for. */
static bool may_cancel(const struct ir *ir, struct ir_node node)
{
    const struct ir_node *a = &ir->nodes[node.args[0]], *b = &ir->nodes[node.args[1]];
    if (node.op == IR_ADD)
        return a != b && !(is_square(a) && is_square(b));
    return node.op == IR_SUBTRACT || node.op == IR_SIN || node.op == IR_COS || node.op == IR_LOG;
}

static void shift_node(struct perturber *p, ir_value value)
{
    struct ir *ir = p->ir;
    struct ir_node node = ir->nodes[value];
    struct shift *self = &p->shifts[value];
    const struct shift *a = &p->shifts[node.args[0]], *b = &p->shifts[node.args[1]],
                       *c = &p->shifts[node.args[2]];
    bool is_careful = p->options.has_exact_sums && may_cancel(ir, node);
    bool is_quick = node.op <= IR_SIGN || node.op == IR_IF_POSITIVE;
    self->reference = is_quick && !is_careful
                          ? ir_emit(ir, node.op, a->reference, b->reference, c->reference)
                          : exact(p, value);
    if (p->is_general)
        self->moved = ir_emit(ir, node.op, a->moved, b->moved, c->moved);
    shift_operation(p, self, node);
    if (p->options.has_small_changes)
        self->moved = ir_add(ir, self->reference, self->change);
    if (!is_careful)
        return;
    ir_value doubt = ir_complex_rough_size(ir, (struct ir_complex){self->reference, a->change});
    ir_value is_better = ir_sub(ir, ir_unary(ir, IR_ABS, a->moved), doubt);
    self->moved = ir_emit(ir, IR_IF_POSITIVE, is_better, ir_add(ir, self->reference, self->change),
                          self->moved);
}

static struct shift shift_of_input(struct ir *ir, ir_value value)
{
    int input = ir->nodes[value].index;
    bool is_kept = input >= IR_IN_KEPT;
    ir_value change = ir_input(ir, input + (is_kept ? IR_IN_DKEPT - IR_IN_KEPT : IR_IN_DZ));
    return (struct shift){value, change, ir_add(ir, value, change),
                          input < IR_IN_PIXEL ? IR_ZERO : change};
}

static void shift_all(struct perturber *p, const ir_value *outputs, int count)
{
    struct ir_list needed = ir_dependencies(p->ir, outputs, count);
    for (int i = 0; i < needed.count; i++) {
        ir_value value = needed.values[i];
        if (!p->ir->nodes[value].differs)
            p->shifts[value] = (struct shift){.reference = value, .moved = value};
        else if (p->ir->nodes[value].op == IR_INPUT)
            p->shifts[value] = shift_of_input(p->ir, value);
        else
            shift_node(p, value);
    }
    free(needed.values);
}

static struct ir_complex exact_complex(struct perturber *p, struct ir_complex a)
{
    ir_value re = exact(p, a.re);
    return (struct ir_complex){re, exact(p, a.im)};
}

/* Takes the linear part of z's change from the reference, and only the remainder from the rules. */
static void use_jacobian(struct perturber *p, struct ir_complex z, struct perturbed *result)
{
    struct ir *ir = p->ir;
    const struct ir_complex *jacobian = p->options.jacobian;
    struct ir_complex dz = ir_complex_input(ir, IR_IN_DZ), along = exact_complex(p, jacobian[0]);
    struct ir_complex across =
        p->options.is_conformal ? ir_complex_times_i(ir, along) : exact_complex(p, jacobian[1]);
    const ir_value parts[2][3] = {{z.re, along.re, across.re}, {z.im, along.im, across.im}};
    for (int i = 0; i < 2; i++) {
        ir_value linear = two_products(ir, parts[i][1], dz.re, parts[i][2], dz.im);
        ir_value near = ir_add(ir, linear, p->shifts[parts[i][0]].remainder);
        result->change.parts[i] =
            ir_emit(ir, IR_IF_POSITIVE, p->is_far, result->change.parts[i], near);
    }
}

static ir_value moved_exactly(struct perturber *p, ir_value value)
{
    const struct shift *shift = &p->shifts[value];
    return p->is_general ? shift->moved : ir_add(p->ir, exact(p, value), shift->change);
}

static void move_jacobian(struct perturber *p, struct perturbed *result)
{
    for (int axis = 0; axis < (p->options.is_conformal ? 1 : 2); axis++) {
        struct ir_complex column = p->options.jacobian[axis];
        shift_all(p, (ir_value[]){column.re, column.im}, 2);
        result->jacobian[axis].re = moved_exactly(p, column.re);
        result->jacobian[axis].im = moved_exactly(p, column.im);
    }
    if (p->options.is_conformal)
        result->jacobian[1] = ir_complex_times_i(p->ir, result->jacobian[0]);
}

struct perturbed perturb(struct ir *ir, const struct ir_state *f, struct perturb_options options)
{
    struct perturber p = {ir, options, perturbability_of(ir, f) == PERTURBS_GENERAL,
                          NEW(struct shift, (size_t)ir->node_count)};
    struct perturbed result = {.change.count = f->count, .moved.count = f->count};
    shift_all(&p, f->parts, 2 * f->count);
    for (int part = 0; part < 2 * f->count; part++) {
        result.change.parts[part] = p.shifts[f->parts[part]].change;
        result.moved.parts[part] = p.shifts[f->parts[part]].moved;
    }
    if (options.jacobian) {
        use_jacobian(&p, f->z, &result);
        move_jacobian(&p, &result);
    }
    free(p.shifts);
    return result;
}
