#include "expr/traits.h"

#include "base/memory.h"
#include "expr/calculus.h"

#include <math.h>
#include <stdlib.h>

/* Zero has degree -infinity, so that a term whose coefficient is zero does not count. */
static double gate_degree(const struct circuit *circuit, wire self, const double *degrees)
{
    const struct gate *gate = &circuit->gates[self];
    double a = degrees[gate->args[0]], b = degrees[gate->args[1]], c = degrees[gate->args[2]];
    switch (gate->kind) {
    case GATE_CONSTANT: return circuit_value(circuit, self) == 0 ? -INFINITY : 0;
    case GATE_INPUT: return gate->index < PORT_PIXEL;
    case GATE_ADD:
    case GATE_SUBTRACT:
    case GATE_MAX: return fmax(a, b);
    case GATE_MIN: return fmax(fmin(a, b), 0);
    case GATE_IF_POSITIVE: return fmax(b, c);
    case GATE_MULTIPLY: return fmin(a, b) == -INFINITY ? -INFINITY : a + b;
    case GATE_DIVIDE:
    case GATE_RATIO: return isinf(a) && isinf(b) ? INFINITY : a - b;
    case GATE_SQRT: return a / 2;
    case GATE_POWER:
        if (circuit->gates[gate->args[1]].varies)
            return a == 0 && b <= 0 ? 0 : INFINITY;
        return a * circuit_value(circuit, gate->args[1]);
    case GATE_EXP:
    case GATE_COSH: return a > 0 ? INFINITY : 0;
    case GATE_SINH: return a > 0 ? INFINITY : a;
    case GATE_SIN:
    case GATE_TANH: return fmin(a, 0);
    case GATE_SIGN:
    case GATE_LOG:
    case GATE_COS:
    case GATE_ANGLE: return 0;
    default: return a;
    }
}

static double find_degrees(const struct circuit *circuit, struct wires f, double *peak)
{
    struct cone cone = wires_cone(circuit, f);
    double *degrees = NEW(double, (size_t)circuit->gate_count);
    *peak = 0;
    for (int i = 0; i < cone.count; i++) {
        double degree = degrees[cone.wires[i]] = gate_degree(circuit, cone.wires[i], degrees);
        *peak = isfinite(degree) ? fmax(*peak, degree) : *peak;
    }
    double degree = fmax(degrees[f.re], degrees[f.im]);
    free(degrees);
    free(cone.wires);
    return degree;
}

double degree_of(const struct circuit *circuit, struct wires f)
{
    return find_degrees(circuit, f, &(double){0});
}

double peak_degree_of(const struct circuit *circuit, struct wires f)
{
    double peak;
    find_degrees(circuit, f, &peak);
    return peak;
}

/* Equal gates are one gate, so rebuilding the sum shows whether `sum` is that. */
static bool find_addend(struct circuit *circuit, wire sum, wire term, wire *addend)
{
    const wire candidates[] = {WIRE_ZERO, circuit->gates[sum].args[0], circuit->gates[sum].args[1]};
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        struct gate gate = circuit->gates[ *addend = candidates[i]];
        bool is_pixel = gate.kind == GATE_INPUT && gate.index / 2 == PORT_PIXEL / 2;
        if ((is_pixel || gate.kind == GATE_CONSTANT) && wire_add(circuit, term, *addend) == sum)
            return true;
    }
    return false;
}

bool is_power_plus(struct circuit *circuit, struct wires f, struct wires *addend)
{
    double degree = degree_of(circuit, f);
    if (!(degree >= 2 && degree <= 64))
        return false;
    struct wires z = circuit_inputs(circuit, PORT_Z);
    const struct wires bases[] = {
        z,
        {z.re, wire_apply(circuit, GATE_NEGATE, z.im)},
        {wire_apply(circuit, GATE_ABS, z.re), wire_apply(circuit, GATE_ABS, z.im)},
    };
    for (size_t i = 0; i < COUNT_OF(bases); i++) {
        struct wires power = wires_power(circuit, bases[i], (long)degree);
        if (find_addend(circuit, f.re, power.re, &addend->re) &&
            find_addend(circuit, f.im, power.im, &addend->im))
            return true;
    }
    return false;
}

bool is_additive_in_pixel(struct circuit *circuit, struct wires f)
{
    const struct wires none = {WIRE_ZERO, WIRE_ZERO}, diagonal = {WIRE_ONE, WIRE_ONE};
    struct wires slope = differentiate(circuit, f, none, diagonal);
    return !circuit->gates[slope.re].varies && !circuit->gates[slope.im].varies;
}

/* What mirroring does to a value, as a set: zero is both kept and negated. */
enum parity { KEPT = 1, NEGATED = 2 };

struct parities {
    unsigned re, im;
};

static unsigned gate_parity(const struct gate *gate, const unsigned *parities)
{
    unsigned a = parities[gate->args[0]], b = parities[gate->args[1]];
    switch (gate->kind) {
    case GATE_ADD:
    case GATE_SUBTRACT: return a & b;
    case GATE_MULTIPLY:
    case GATE_DIVIDE:
    case GATE_RATIO: return (a & b ? KEPT : 0) | ((a >> 1 & b) | (b >> 1 & a) ? NEGATED : 0);
    case GATE_NEGATE:
    case GATE_SIN:
    case GATE_SINH:
    case GATE_TANH: return a;
    case GATE_ABS:
    case GATE_COS:
    case GATE_COSH: return a ? KEPT : 0;
    default: /* unused arguments are zero, which is kept */
        return a & b & parities[gate->args[2]] & KEPT;
    }
}

static struct parities parities_of(const struct circuit *circuit, struct wires f, struct parities z,
                                   struct parities pixel)
{
    const unsigned inputs[] = {z.re, z.im, pixel.re, pixel.im};
    struct cone cone = wires_cone(circuit, f);
    unsigned *parities = NEW(unsigned, (size_t)circuit->gate_count);
    parities[WIRE_ZERO] = KEPT | NEGATED;
    for (int i = 0; i < cone.count; i++) {
        wire self = cone.wires[i];
        const struct gate *gate = &circuit->gates[self];
        if (gate->kind == GATE_INPUT)
            parities[self] = gate->index < PORT_DZ ? inputs[gate->index] : KEPT;
        else if (self != WIRE_ZERO)
            parities[self] = gate_parity(gate, parities);
    }
    struct parities result = {parities[f.re], parities[f.im]};
    free(parities);
    free(cone.wires);
    return result;
}

bool is_symmetric(const struct circuit *circuit, struct wires start, struct wires step,
                  enum mirror mirror)
{
    struct parities pixel = {mirror == MIRROR_POINT ? NEGATED : KEPT, NEGATED};
    struct parities z = parities_of(circuit, start, pixel, pixel);
    /* There are nine usable states, so by the tenth step all that will occur have. */
    for (int n = 0; n < 10 && z.re && z.im; n++)
        z = parities_of(circuit, step, z, pixel);
    return z.re && z.im;
}

int cost_of(const struct circuit *circuit, struct wires f)
{
    struct cone cone = wires_cone(circuit, f);
    int cost = 0;
    for (int i = 0; i < cone.count; i++) {
        enum gate_kind kind = circuit->gates[cone.wires[i]].kind;
        if (kind >= GATE_POWER && kind <= GATE_ANGLE)
            cost += 40;
        else if (kind >= GATE_ABS_CHANGE && kind <= GATE_SQRT)
            cost += 8;
        else
            cost += gate_arity[kind] > 0;
    }
    free(cone.wires);
    return cost;
}
