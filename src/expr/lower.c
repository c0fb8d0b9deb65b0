#include "expr/lower.h"

#include "expr/calculus.h"
#include "expr/traits.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_PRODUCT_POWER = 1 << 16 };

static struct wires lower_node(struct lowering *lowering, const struct expr *expr, int index);

static struct wires real(wire re)
{
    return (struct wires){re, WIRE_ZERO};
}

static struct wires scale(struct circuit *c, struct wires a, wire factor)
{
    return wires_mul(c, a, real(factor));
}

static struct wires conjugate(struct circuit *c, struct wires a)
{
    return (struct wires){a.re, wire_apply(c, GATE_NEGATE, a.im)};
}

static struct wires times_i(struct circuit *c, struct wires a)
{
    return (struct wires){wire_apply(c, GATE_NEGATE, a.im), a.re};
}

static struct wires over_i(struct circuit *c, struct wires a)
{
    return (struct wires){a.im, wire_apply(c, GATE_NEGATE, a.re)};
}

static struct wires choose(struct circuit *c, wire if_positive, struct wires a, struct wires b)
{
    return (struct wires){circuit_gate(c, GATE_IF_POSITIVE, if_positive, a.re, b.re),
                          circuit_gate(c, GATE_IF_POSITIVE, if_positive, a.im, b.im)};
}

static wire norm(struct circuit *c, struct wires a)
{
    return wires_dot(c, a, a);
}

/* |re| + |im| */
static wire rough_size(struct circuit *c, struct wires a)
{
    wire across = wire_apply(c, GATE_ABS, a.re);
    return wire_add(c, across, wire_apply(c, GATE_ABS, a.im));
}

static wire modulus(struct circuit *c, struct wires a)
{
    if (a.re == WIRE_ZERO || a.im == WIRE_ZERO)
        return wire_apply(c, GATE_ABS, wire_add(c, a.re, a.im));
    return wire_apply(c, GATE_SQRT, norm(c, a));
}

static struct wires polar(struct circuit *c, wire radius, wire angle)
{
    struct wires unit = {wire_apply(c, GATE_COS, angle), wire_apply(c, GATE_SIN, angle)};
    return scale(c, unit, radius);
}

static struct wires divide(struct circuit *c, struct wires a, struct wires b)
{
    if (b.im == WIRE_ZERO)
        return scale(c, a, wire_join(c, GATE_DIVIDE, WIRE_ONE, b.re));
    /* Scaled first, since the divisor's square may not fit a float. */
    wire shrink = wire_join(c, GATE_DIVIDE, WIRE_ONE, rough_size(c, b));
    b = scale(c, b, shrink);
    wire factor = wire_join(c, GATE_DIVIDE, shrink, norm(c, b));
    return wires_mul(c, a, scale(c, conjugate(c, b), factor));
}

static struct wires exponential(struct circuit *c, struct wires a)
{
    return polar(c, wire_apply(c, GATE_EXP, a.re), a.im);
}

static struct wires logarithm(struct circuit *c, struct wires a)
{
    return (struct wires){wire_apply(c, GATE_LOG, modulus(c, a)),
                          wire_join(c, GATE_ANGLE, a.re, a.im)};
}

static struct wires hyperbolic(struct circuit *c, struct wires a, bool cosine)
{
    wire sinh = wire_apply(c, GATE_SINH, a.re), cosh = wire_apply(c, GATE_COSH, a.re);
    return (struct wires){wire_mul(c, cosine ? cosh : sinh, wire_apply(c, GATE_COS, a.im)),
                          wire_mul(c, cosine ? sinh : cosh, wire_apply(c, GATE_SIN, a.im))};
}

/* Top and bottom are divided by cosh(re a), which would overflow. */
static struct wires hyperbolic_tangent(struct circuit *c, struct wires a)
{
    wire tanh = wire_apply(c, GATE_TANH, a.re);
    wire cos = wire_apply(c, GATE_COS, a.im), sin = wire_apply(c, GATE_SIN, a.im);
    struct wires top = {wire_mul(c, tanh, cos), sin};
    return divide(c, top, (struct wires){cos, wire_mul(c, tanh, sin)});
}

static struct wires any_power(struct circuit *c, struct wires a, struct wires b)
{
    wire size = modulus(c, a), angle = wire_join(c, GATE_ANGLE, a.re, a.im);
    wire radius = wire_join(c, GATE_POWER, size, b.re);
    if (b.im == WIRE_ZERO)
        return polar(c, radius, wire_mul(c, b.re, angle));
    wire log_size =
        circuit_gate(c, GATE_IF_POSITIVE, size, wire_apply(c, GATE_LOG, size), WIRE_ZERO);
    wire damping = wire_apply(c, GATE_EXP, wire_apply(c, GATE_NEGATE, wire_mul(c, b.im, angle)));
    wire turned = wires_dot(c, b, (struct wires){angle, log_size});
    return polar(c, wire_mul(c, radius, damping), turned);
}

static wire changing_number(struct circuit *c, double number)
{
    mpfr_t value;
    mpfr_init2(value, 53);
    mpfr_set_d(value, number, MPFR_RNDN);
    wire result = circuit_constant(c, value, true);
    mpfr_clear(value);
    return result;
}

/* z - f/f'. Far out, where f overflows, that is z (1 - 1/degree). */
static struct wires newton_step(struct circuit *c, struct wires f)
{
    struct wires z = circuit_inputs(c, PORT_Z);
    struct wires slope = differentiate(c, f, real(WIRE_ONE), real(WIRE_ZERO));
    struct wires step = wires_sub(c, z, divide(c, f, slope));
    double degree = degree_of(c, f);
    if (!(degree > 1 && isfinite(degree)))
        return step;
    wire reach = changing_number(c, exp2(100 / degree));
    wire shrink = changing_number(c, 1 - 1 / degree);
    wire excess = wire_sub(c, rough_size(c, z), reach);
    return choose(c, excess, scale(c, z, shrink), step);
}

static wire clamp(struct circuit *c, wire value, wire low, wire high)
{
    return wire_join(c, GATE_MIN, wire_join(c, GATE_MAX, value, low), high);
}

static wire smoothstep(struct circuit *c, wire low, wire high, wire x)
{
    wire span = wire_sub(c, high, low),
         share = wire_join(c, GATE_DIVIDE, wire_sub(c, x, low), span);
    share = clamp(c, share, WIRE_ZERO, WIRE_ONE);
    wire three = circuit_number(c, 3), bend = wire_sub(c, three, wire_add(c, share, share));
    return wire_mul(c, wire_mul(c, share, share), bend);
}

/* A kernel cannot report an error, so these take the real parts of their arguments. */
static wire real_function(struct circuit *c, enum expr_op op, wire x, wire y, wire third)
{
    switch (op) {
    case OP_MIN: return wire_join(c, GATE_MIN, x, y);
    case OP_MAX: return wire_join(c, GATE_MAX, x, y);
    case OP_CLAMP: return clamp(c, x, y, third);
    case OP_FLOOR: return wire_apply(c, GATE_FLOOR, x);
    case OP_FRACT: return wire_sub(c, x, wire_apply(c, GATE_FLOOR, x));
    case OP_MIX: return wire_add(c, x, wire_mul(c, wire_sub(c, y, x), third));
    case OP_SMOOTHSTEP: return smoothstep(c, x, y, third);
    default: /* mod */
        return wire_sub(c, x,
                        wire_mul(c, y, wire_apply(c, GATE_FLOOR, wire_join(c, GATE_DIVIDE, x, y))));
    }
}

static struct wires complex_function(struct circuit *c, enum expr_op op, struct wires a,
                                     struct wires b)
{
    switch (op) {
    case OP_NEGATE: return wires_sub(c, real(WIRE_ZERO), a);
    case OP_ADD: return wires_add(c, a, b);
    case OP_SUBTRACT: return wires_sub(c, a, b);
    case OP_MULTIPLY: return wires_mul(c, a, b);
    case OP_DIVIDE: return divide(c, a, b);
    case OP_POWER: return any_power(c, a, b);
    case OP_SIN: return over_i(c, hyperbolic(c, times_i(c, a), false));
    case OP_COS: return hyperbolic(c, times_i(c, a), true);
    case OP_TAN: return over_i(c, hyperbolic_tangent(c, times_i(c, a)));
    case OP_SINH: return hyperbolic(c, a, false);
    case OP_COSH: return hyperbolic(c, a, true);
    case OP_TANH: return hyperbolic_tangent(c, a);
    case OP_EXP: return exponential(c, a);
    case OP_LOG: return logarithm(c, a);
    case OP_SQRT: return any_power(c, a, real(circuit_number(c, 0.5)));
    case OP_CONJ: return conjugate(c, a);
    case OP_FOLD:
        return (struct wires){wire_apply(c, GATE_ABS, a.re), wire_apply(c, GATE_ABS, a.im)};
    case OP_RE: return real(a.re);
    case OP_IM: return real(a.im);
    case OP_ABS: return real(modulus(c, a));
    case OP_ARG: return real(wire_join(c, GATE_ANGLE, a.re, a.im));
    default: return newton_step(c, a);
    }
}

/* The inputs that differ between pixels or steps. */
static unsigned lowering_varying(const struct lowering *lowering)
{
    return USES(INPUT_Z) | USES(INPUT_N) | USES(INPUT_PIXEL) |
           (lowering->c_is_pixel ? USES(INPUT_C) : 0);
}

/* What names anything may change between frames. It keeps both of its parts, even a part that is
 * zero just now, unless `only_if_complex` says that a real value is worth code of its own. */
static struct wires constant(struct circuit *c, const struct big *value, unsigned uses,
                             bool only_if_complex)
{
    wire re = circuit_constant(c, value->re, uses != 0);
    if ((only_if_complex || uses == USES(INPUT_POWER)) && mpfr_zero_p(value->im))
        return real(re);
    return (struct wires){re, circuit_constant(c, value->im, uses != 0)};
}

/* a^b or a/b, for a `b` that is the same everywhere. Both may then be mere products. */
static struct wires with_known_operand(struct lowering *lowering, const struct expr *expr,
                                       const struct expr_node *node)
{
    struct circuit *c = lowering->circuit;
    struct wires result = lower_node(lowering, expr, node->args[0]);
    unsigned uses = expr->nodes[node->args[1]].uses;
    struct big b, one;
    big_init(&b, lowering->bits);
    big_init(&one, lowering->bits);
    big_set_d(&one, 1, 0);
    expr_evaluate_node(&b, expr, node->args[1], lowering->values);
    if (node->op == OP_DIVIDE) {
        big_div(&b, &one, &b);
        result = wires_mul(c, result, constant(c, &b, uses, false));
    } else if (mpfr_zero_p(b.im) && mpfr_integer_p(b.re) &&
               mpfr_cmpabs_ui(b.re, LARGEST_PRODUCT_POWER) <= 0) {
        long power = mpfr_get_si(b.re, MPFR_RNDN);
        result =
            wires_power(c, power < 0 ? divide(c, real(WIRE_ONE), result) : result, labs(power));
    } else {
        result = any_power(c, result, constant(c, &b, uses, true));
    }
    big_clear(&b);
    big_clear(&one);
    return result;
}

static struct wires lower_node(struct lowering *lowering, const struct expr *expr, int index)
{
    struct circuit *c = lowering->circuit;
    const struct expr_node *node = &expr->nodes[index];
    unsigned varying = lowering_varying(lowering);
    if (!(node->uses & varying)) {
        struct big value;
        big_init(&value, lowering->bits);
        expr_evaluate_node(&value, expr, index, lowering->values);
        struct wires result = constant(c, &value, node->uses, false);
        big_clear(&value);
        return result;
    }
    if (node->op == OP_INPUT && node->index == INPUT_N)
        return real(circuit_input(c, PORT_N));
    if (node->op == OP_INPUT)
        return circuit_inputs(c, node->index == INPUT_Z ? PORT_Z : PORT_PIXEL);
    if ((node->op == OP_POWER || node->op == OP_DIVIDE) &&
        !(expr->nodes[node->args[1]].uses & varying))
        return with_known_operand(lowering, expr, node);

    const struct expr_operator *function = &expr_operators[node->op];
    if (!function->conformal && node->uses & varying & ~USES(INPUT_N))
        lowering->conformal = false;
    struct wires args[3] = {{0}};
    for (int i = 0; i < function->arity; i++)
        args[i] = lower_node(lowering, expr, node->args[i]);
    if (function->needs_reals)
        return real(real_function(c, node->op, args[0].re, args[1].re, args[2].re));
    return complex_function(c, node->op, args[0], args[1]);
}

struct wires lower(struct lowering *lowering, const struct expr *expr)
{
    return lower_node(lowering, expr, expr->count - 1);
}
