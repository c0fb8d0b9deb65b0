#include "expr/lower.h"

#include "expr/calculus.h"
#include "expr/traits.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_PRODUCT_POWER = 1 << 16 };

/* For each name of USES_SAMPLE, and c. */
static const enum ir_input ir_inputs[INPUT_COUNT] = {
    [INPUT_C] = IR_IN_PIXEL,
    [INPUT_PIXEL] = IR_IN_PIXEL,
    [INPUT_Z] = IR_IN_Z,
    [INPUT_N] = IR_IN_N,
    [INPUT_PREVIOUS] = IR_IN_PREVIOUS,
    [INPUT_SMOOTH_COUNT] = IR_IN_SMOOTH_COUNT,
    [INPUT_ESCAPED] = IR_IN_ESCAPED,
    [INPUT_DISTANCE] = IR_IN_DISTANCE,
    [INPUT_RANK] = IR_IN_RANK,
    [INPUT_AVERAGE] = IR_IN_AVERAGE,
    [INPUT_TRAP_DISTANCE] = IR_IN_TRAP_DISTANCE,
    [INPUT_TRAP_Z] = IR_IN_TRAP_Z,
    [INPUT_SCREEN] = IR_IN_SCREEN,
};

static struct ir_complex real(ir_value re)
{
    return (struct ir_complex){re, IR_ZERO};
}

static struct ir_complex scale(struct ir *ir, struct ir_complex a, ir_value factor)
{
    return ir_complex_mul(ir, a, real(factor));
}

static struct ir_complex conjugate(struct ir *ir, struct ir_complex a)
{
    return (struct ir_complex){a.re, ir_unary(ir, IR_NEGATE, a.im)};
}

static struct ir_complex over_i(struct ir *ir, struct ir_complex a)
{
    return (struct ir_complex){a.im, ir_unary(ir, IR_NEGATE, a.re)};
}

static struct ir_complex choose(struct ir *ir, ir_value if_positive, struct ir_complex a,
                                struct ir_complex b)
{
    return (struct ir_complex){ir_emit(ir, IR_IF_POSITIVE, if_positive, a.re, b.re),
                               ir_emit(ir, IR_IF_POSITIVE, if_positive, a.im, b.im)};
}

static ir_value norm(struct ir *ir, struct ir_complex a)
{
    return ir_complex_dot(ir, a, a);
}

static ir_value modulus(struct ir *ir, struct ir_complex a)
{
    if (a.re == IR_ZERO || a.im == IR_ZERO)
        return ir_unary(ir, IR_ABS, ir_add(ir, a.re, a.im));
    return ir_unary(ir, IR_SQRT, norm(ir, a));
}

static struct ir_complex polar(struct ir *ir, ir_value radius, ir_value angle)
{
    struct ir_complex unit = {ir_unary(ir, IR_COS, angle), ir_unary(ir, IR_SIN, angle)};
    return scale(ir, unit, radius);
}

static struct ir_complex divide(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    if (b.im == IR_ZERO)
        return scale(ir, a, ir_binary(ir, IR_DIVIDE, IR_ONE, b.re));
    /* Scaled first, since the divisor's square may not fit a float. */
    ir_value shrink = ir_binary(ir, IR_DIVIDE, IR_ONE, ir_complex_rough_size(ir, b));
    shrink = ir_binary(ir, IR_GUARD, shrink, IR_ONE);
    b = scale(ir, b, shrink);
    ir_value factor = ir_binary(ir, IR_DIVIDE, shrink, norm(ir, b));
    return ir_complex_mul(ir, a, scale(ir, conjugate(ir, b), factor));
}

static struct ir_complex exponential(struct ir *ir, struct ir_complex a)
{
    return polar(ir, ir_unary(ir, IR_EXP, a.re), a.im);
}

static struct ir_complex logarithm(struct ir *ir, struct ir_complex a)
{
    return (struct ir_complex){ir_unary(ir, IR_LOG, modulus(ir, a)),
                               ir_binary(ir, IR_ANGLE, a.re, a.im)};
}

static struct ir_complex hyperbolic(struct ir *ir, struct ir_complex a, bool cosine)
{
    ir_value sinh = ir_unary(ir, IR_SINH, a.re), cosh = ir_unary(ir, IR_COSH, a.re);
    return (struct ir_complex){ir_mul(ir, cosine ? cosh : sinh, ir_unary(ir, IR_COS, a.im)),
                               ir_mul(ir, cosine ? sinh : cosh, ir_unary(ir, IR_SIN, a.im))};
}

/* Top and bottom are divided by cosh(re a), which would overflow. */
static struct ir_complex hyperbolic_tangent(struct ir *ir, struct ir_complex a)
{
    ir_value tanh = ir_unary(ir, IR_TANH, a.re);
    ir_value cos = ir_unary(ir, IR_COS, a.im), sin = ir_unary(ir, IR_SIN, a.im);
    struct ir_complex top = {ir_mul(ir, tanh, cos), sin};
    return divide(ir, top, (struct ir_complex){cos, ir_mul(ir, tanh, sin)});
}

static struct ir_complex any_power(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value size = modulus(ir, a), angle = ir_binary(ir, IR_ANGLE, a.re, a.im);
    ir_value radius = ir_binary(ir, IR_POWER, size, b.re);
    if (b.im == IR_ZERO)
        return polar(ir, radius, ir_mul(ir, b.re, angle));
    ir_value log_size = ir_emit(ir, IR_IF_POSITIVE, size, ir_unary(ir, IR_LOG, size), IR_ZERO);
    ir_value damping = ir_unary(ir, IR_EXP, ir_unary(ir, IR_NEGATE, ir_mul(ir, b.im, angle)));
    ir_value turned = ir_complex_dot(ir, b, (struct ir_complex){angle, log_size});
    return polar(ir, ir_mul(ir, radius, damping), turned);
}

static ir_value changing_number(struct ir *ir, double number)
{
    mpfr_t value;
    mpfr_init2(value, 53);
    mpfr_set_d(value, number, MPFR_RNDN);
    ir_value result = ir_constant(ir, value, true);
    mpfr_clear(value);
    return result;
}

/* z - f/f'. Far out, where f overflows, that is z (1 - 1/degree). */
static struct ir_complex newton_step(struct ir *ir, struct ir_complex f)
{
    struct ir_complex z = ir_complex_input(ir, IR_IN_Z);
    struct ir_complex derivative = differentiate(ir, f, real(IR_ONE), real(IR_ZERO));
    struct ir_complex step = ir_complex_sub(ir, z, divide(ir, f, derivative));
    double degree = degree_of(ir, f);
    if (!(degree > 1 && isfinite(degree)))
        return step;
    ir_value reach = changing_number(ir, exp2(100 / degree));
    ir_value shrink = changing_number(ir, 1 - 1 / degree);
    ir_value excess = ir_sub(ir, ir_complex_rough_size(ir, z), reach);
    excess = ir_binary(ir, IR_GUARD, excess, IR_ZERO);
    return choose(ir, excess, scale(ir, z, shrink), step);
}

static ir_value clamp(struct ir *ir, ir_value value, ir_value low, ir_value high)
{
    return ir_binary(ir, IR_MIN, ir_binary(ir, IR_MAX, value, low), high);
}

static ir_value smoothstep(struct ir *ir, ir_value low, ir_value high, ir_value x)
{
    ir_value span = ir_sub(ir, high, low),
             share = ir_binary(ir, IR_DIVIDE, ir_sub(ir, x, low), span);
    share = clamp(ir, share, IR_ZERO, IR_ONE);
    ir_value three = ir_number(ir, 3), bend = ir_sub(ir, three, ir_add(ir, share, share));
    return ir_mul(ir, ir_mul(ir, share, share), bend);
}

/* 1 if whether `value` is positive equals `wanted`, else 0. */
static ir_value truth(struct ir *ir, ir_value value, bool wanted)
{
    return ir_emit(ir, IR_IF_POSITIVE, value, wanted ? IR_ONE : IR_ZERO, wanted ? IR_ZERO : IR_ONE);
}

/* A kernel cannot report an error, so these take the real parts of their arguments. */
static ir_value real_function(struct ir *ir, enum expr_op op, ir_value x, ir_value y,
                              ir_value third)
{
    switch (op) {
    case OP_MIN: return ir_binary(ir, IR_MIN, x, y);
    case OP_MAX: return ir_binary(ir, IR_MAX, x, y);
    case OP_CLAMP: return clamp(ir, x, y, third);
    case OP_FLOOR: return ir_unary(ir, IR_FLOOR, x);
    case OP_FRACT: return ir_sub(ir, x, ir_unary(ir, IR_FLOOR, x));
    case OP_MIX: return ir_add(ir, x, ir_mul(ir, ir_sub(ir, y, x), third));
    case OP_LESS:
    case OP_GREATER_EQUAL: return truth(ir, ir_sub(ir, y, x), op == OP_LESS);
    case OP_GREATER:
    case OP_LESS_EQUAL: return truth(ir, ir_sub(ir, x, y), op == OP_GREATER);
    case OP_EQUAL:
    case OP_NOT_EQUAL: return truth(ir, ir_unary(ir, IR_ABS, ir_sub(ir, x, y)), op == OP_NOT_EQUAL);
    case OP_SMOOTHSTEP: return smoothstep(ir, x, y, third);
    default: /* mod */
        return ir_sub(ir, x, ir_mul(ir, y, ir_unary(ir, IR_FLOOR, ir_binary(ir, IR_DIVIDE, x, y))));
    }
}

static struct ir_complex complex_function(struct ir *ir, enum expr_op op, struct ir_complex a,
                                          struct ir_complex b)
{
    switch (op) {
    case OP_NEGATE: return ir_complex_sub(ir, real(IR_ZERO), a);
    case OP_ADD: return ir_complex_add(ir, a, b);
    case OP_SUBTRACT: return ir_complex_sub(ir, a, b);
    case OP_MULTIPLY: return ir_complex_mul(ir, a, b);
    case OP_DIVIDE: return divide(ir, a, b);
    case OP_POWER: return any_power(ir, a, b);
    case OP_SIN: return over_i(ir, hyperbolic(ir, ir_complex_times_i(ir, a), false));
    case OP_COS: return hyperbolic(ir, ir_complex_times_i(ir, a), true);
    case OP_TAN: return over_i(ir, hyperbolic_tangent(ir, ir_complex_times_i(ir, a)));
    case OP_SINH: return hyperbolic(ir, a, false);
    case OP_COSH: return hyperbolic(ir, a, true);
    case OP_TANH: return hyperbolic_tangent(ir, a);
    case OP_EXP: return exponential(ir, a);
    case OP_LOG: return logarithm(ir, a);
    case OP_SQRT: return any_power(ir, a, real(ir_number(ir, 0.5)));
    case OP_CONJ: return conjugate(ir, a);
    case OP_FOLD:
        return (struct ir_complex){ir_unary(ir, IR_ABS, a.re), ir_unary(ir, IR_ABS, a.im)};
    case OP_RE: return real(a.re);
    case OP_IM: return real(a.im);
    case OP_ABS: return real(modulus(ir, a));
    case OP_ARG: return real(ir_binary(ir, IR_ANGLE, a.re, a.im));
    default: return newton_step(ir, a);
    }
}

/* The inputs that differ between pixels or steps. */
static unsigned lowering_varying(const struct lowering *lowering)
{
    return USES_SAMPLE | (lowering->c_is_pixel ? USES(INPUT_C) : 0);
}

/* A compiler may regroup a sum around a number that it can see, and so round it differently.
 * Numbers that a float cannot hold are therefore uniforms, while there is plenty of room. A formula
 * then gives the same pixels whether such a number is typed or comes from the time. */
static ir_value real_constant(struct ir *ir, const mpfr_t value, bool changes)
{
    bool is_rounded = mpfr_regular_p(value) && mpfr_min_prec(value) > 24;
    return ir_constant(ir, value, changes || (is_rounded && ir->uniform_count < 16));
}

/* A value that names anything may change between frames. It keeps an imaginary part that is zero
 * just now, so that the kernel stays the same, unless `only_if_complex` asks for the quicker code.
 */
static struct ir_complex constant(struct ir *ir, const struct big *value, unsigned uses,
                                  bool only_if_complex)
{
    ir_value re = real_constant(ir, value->re, uses != 0);
    if ((only_if_complex || uses == USES(INPUT_POWER)) && mpfr_zero_p(value->im))
        return real(re);
    return (struct ir_complex){re, real_constant(ir, value->im, uses != 0)};
}

static void note_obstacle(struct lowering *lowering, bool is_obstacle, const char *name)
{
    if (is_obstacle && !lowering->obstacle)
        lowering->obstacle = name;
}

/* a^b or a/b, for a `b` that is the same everywhere. Both may then be mere products. */
static struct ir_complex with_known_operand(struct lowering *lowering, const struct expr *expr,
                                            const struct expr_node *node)
{
    struct ir *ir = lowering->ir;
    struct ir_complex result = lower_node(lowering, expr, node->args[0]);
    unsigned uses = expr->nodes[node->args[1]].uses;
    struct big b, one;
    big_init(&b, lowering->bits);
    big_init(&one, lowering->bits);
    big_set_d(&one, 1, 0);
    expr_evaluate_node(&b, expr, node->args[1], lowering->values);
    if (node->op == OP_DIVIDE) {
        big_div(&b, &one, &b);
        result = ir_complex_mul(ir, result, constant(ir, &b, uses, false));
    } else if (mpfr_zero_p(b.im) && mpfr_integer_p(b.re) &&
               mpfr_cmpabs_ui(b.re, LARGEST_PRODUCT_POWER) <= 0) {
        long power = mpfr_get_si(b.re, MPFR_RNDN);
        result = ir_complex_power(ir, power < 0 ? divide(ir, real(IR_ONE), result) : result,
                                  labs(power));
    } else {
        note_obstacle(lowering, !mpfr_zero_p(b.im), "^");
        result = any_power(ir, result, constant(ir, &b, uses, true));
    }
    big_clear(&b);
    big_clear(&one);
    return result;
}

static bool is_zero(const struct lowering *lowering, const struct expr *expr, int index)
{
    struct big value;
    big_init(&value, lowering->bits);
    expr_evaluate_node(&value, expr, index, lowering->values);
    bool zero = big_is_zero(&value);
    big_clear(&value);
    return zero;
}

struct ir_complex lower_node(struct lowering *lowering, const struct expr *expr, int index)
{
    struct ir *ir = lowering->ir;
    const struct expr_node *node = &expr->nodes[index];
    unsigned varying = lowering_varying(lowering);
    /* One pair of uniforms for c lets the entries of a list share their operations. */
    bool is_c = node->op == OP_INPUT && node->index == INPUT_C;
    if (is_c && lowering->c.re != IR_ZERO)
        return lowering->c;
    if (!(node->uses & varying)) {
        struct big value;
        big_init(&value, lowering->bits);
        expr_evaluate_node(&value, expr, index, lowering->values);
        struct ir_complex result = constant(ir, &value, node->uses, false);
        big_clear(&value);
        return is_c ? (lowering->c = result) : result;
    }
    if (node->op == OP_LOCAL || node->op == OP_KEPT)
        return (node->op == OP_LOCAL ? lowering->locals : lowering->kept)[node->index];
    if (node->op == OP_INPUT && node->index == INPUT_PREVIOUS && lowering->previous)
        return *lowering->previous;
    if (node->op == OP_INPUT) {
        note_obstacle(lowering, node->index == INPUT_N, "n");
        enum ir_input input = ir_inputs[node->index];
        return input < IR_IN_N ? ir_complex_input(ir, input) : real(ir_input(ir, (int)input));
    }
    if (node->op == OP_IF && !(expr->nodes[node->args[0]].uses & varying))
        return lower_node(lowering, expr,
                          node->args[is_zero(lowering, expr, node->args[0]) ? 2 : 1]);
    if ((node->op == OP_POWER || node->op == OP_DIVIDE) &&
        !(expr->nodes[node->args[1]].uses & varying))
        return with_known_operand(lowering, expr, node);

    const struct expr_operator *function = &expr_operators[node->op];
    if (!function->conformal && node->uses & varying & ~USES(INPUT_N))
        lowering->conformal = false;
    struct ir_complex args[3] = {{0}};
    for (int i = 0; i < function->arity; i++)
        args[i] = lower_node(lowering, expr, node->args[i]);
    note_obstacle(lowering, node->op == OP_POWER && expr->nodes[node->args[0]].uses & varying, "^");
    note_obstacle(lowering, node->op == OP_IF || (function->needs_reals && node->op != OP_MIX),
                  function->name);
    if (node->op == OP_IF)
        return choose(ir, ir_complex_rough_size(ir, args[0]), args[1], args[2]);
    if (function->needs_reals)
        return real(real_function(ir, node->op, args[0].re, args[1].re, args[2].re));
    return complex_function(ir, node->op, args[0], args[1]);
}

struct ir_complex lower(struct lowering *lowering, const struct expr *expr)
{
    return lower_node(lowering, expr, expr->count - 1);
}
