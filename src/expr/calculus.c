#include "expr/calculus.h"

#include "base/memory.h"

#include <stdlib.h>

/* Leaves room for the taps that every reference orbit has. */
enum { MOST_FOLDS = MOST_TAPS - 8 };

/* a db + da b */
static wire product_rule(struct circuit *c, wire a, wire b, wire da, wire db)
{
    return wires_dot(c, (struct wires){a, da}, (struct wires){db, b});
}

static wire angle_slope(struct circuit *c, struct wires point, struct wires motion)
{
    wire across = wires_cross(c, point, motion);
    return wire_join(c, GATE_RATIO, across, wires_dot(c, point, point));
}

static wire power_slope(struct circuit *c, wire self, wire a, wire b, wire da, wire db)
{
    wire log_a = circuit_gate(c, GATE_IF_POSITIVE, a, wire_apply(c, GATE_LOG, a), WIRE_ZERO);
    wire by_base = wire_mul(c, b, wire_join(c, GATE_RATIO, da, a));
    return wire_mul(c, self, wire_add(c, by_base, wire_mul(c, db, log_a)));
}

static wire gate_slope(struct circuit *c, wire self, const wire *slopes)
{
    struct gate gate = c->gates[self];
    wire a = gate.args[0], b = gate.args[1];
    wire da = slopes[a], db = slopes[b], dc = slopes[gate.args[2]];
    if (da == WIRE_ZERO && db == WIRE_ZERO && dc == WIRE_ZERO)
        return WIRE_ZERO;
    switch (gate.kind) {
    case GATE_NEGATE:
    case GATE_ADD:
    case GATE_SUBTRACT: return wire_join(c, gate.kind, da, db);
    case GATE_MULTIPLY: return product_rule(c, a, b, da, db);
    case GATE_ABS: return wire_mul(c, wire_apply(c, GATE_SIGN, a), da);
    case GATE_DIVIDE:
    case GATE_RATIO: return wire_join(c, GATE_RATIO, wire_sub(c, da, wire_mul(c, self, db)), b);
    case GATE_SQRT: return wire_join(c, GATE_RATIO, da, wire_add(c, self, self));
    case GATE_POWER: return power_slope(c, self, a, b, da, db);
    case GATE_EXP: return wire_mul(c, self, da);
    case GATE_LOG: return wire_join(c, GATE_RATIO, da, a);
    case GATE_SIN: return wire_mul(c, wire_apply(c, GATE_COS, a), da);
    case GATE_COS: return wire_apply(c, GATE_NEGATE, wire_mul(c, wire_apply(c, GATE_SIN, a), da));
    case GATE_SINH: return wire_mul(c, wire_apply(c, GATE_COSH, a), da);
    case GATE_COSH: return wire_mul(c, wire_apply(c, GATE_SINH, a), da);
    case GATE_TANH: return wire_mul(c, wire_sub(c, WIRE_ONE, wire_mul(c, self, self)), da);
    case GATE_ANGLE: return angle_slope(c, (struct wires){a, b}, (struct wires){da, db});
    case GATE_MIN: return circuit_gate(c, GATE_IF_POSITIVE, wire_sub(c, a, b), db, da);
    case GATE_MAX: return circuit_gate(c, GATE_IF_POSITIVE, wire_sub(c, a, b), da, db);
    case GATE_IF_POSITIVE: return circuit_gate(c, GATE_IF_POSITIVE, a, db, dc);
    default: return WIRE_ZERO;
    }
}

/* What the input at `port` changes by. */
static wire seed(int port, struct wires dz, struct wires dpixel)
{
    const wire seeds[] = {dz.re, dz.im, dpixel.re, dpixel.im};
    return port < PORT_DZ ? seeds[port] : WIRE_ZERO;
}

/* The slope of every wire in `cone`, by wire. */
static wire *all_slopes(struct circuit *c, struct cone cone, struct wires dz, struct wires dpixel)
{
    wire *slopes = NEW(wire, (size_t)c->gate_count);
    for (int i = 0; i < cone.count; i++) {
        wire self = cone.wires[i];
        struct gate gate = c->gates[self];
        slopes[self] =
            gate.kind == GATE_INPUT ? seed(gate.index, dz, dpixel) : gate_slope(c, self, slopes);
    }
    return slopes;
}

struct wires differentiate(struct circuit *circuit, struct wires f, struct wires dz,
                           struct wires dpixel)
{
    struct cone cone = wires_cone(circuit, f);
    wire *slopes = all_slopes(circuit, cone, dz, dpixel);
    struct wires slope = {slopes[f.re], slopes[f.im]};
    free(slopes);
    free(cone.wires);
    return slope;
}

bool can_perturb(const struct circuit *circuit, struct wires f)
{
    struct cone cone = wires_cone(circuit, f);
    bool able = true;
    int folds = 0;
    for (int i = 0; i < cone.count; i++) {
        const struct gate *gate = &circuit->gates[cone.wires[i]];
        able &= gate->kind == GATE_INPUT ? gate->index != PORT_N : gate->kind <= GATE_ABS;
        folds += gate->kind == GATE_ABS;
    }
    free(cone.wires);
    return able && folds <= MOST_FOLDS;
}

/* A fold must know the sign of its argument however near zero that is. */
static wire exact_value(struct circuit *c, wire value, struct taps *taps)
{
    struct gate gate = c->gates[value];
    if (!taps || (gate.kind == GATE_INPUT && gate.index < PORT_PIXEL))
        return value;
    int tap = 0;
    while (tap < taps->count && taps->wires[tap] != value)
        tap++;
    taps->wires[tap] = value;
    taps->count = MAX(taps->count, tap + 1);
    return circuit_input(c, PORT_TAP + tap);
}

static wire gate_change(struct circuit *c, struct gate gate, const wire *changes, struct taps *taps)
{
    wire a = gate.args[0], b = gate.args[1], da = changes[a], db = changes[b];
    if (gate.kind == GATE_ABS)
        return wire_join(c, GATE_ABS_CHANGE, exact_value(c, a, taps), da);
    if (gate.kind != GATE_MULTIPLY)
        return wire_join(c, gate.kind, da, db);
    wire moved_b = wire_add(c, b, db);
    if (a == b)
        return wire_mul(c, da, wire_add(c, a, moved_b));
    return product_rule(c, a, moved_b, da, db);
}

/* The same, less the term that is linear in dz. */
static wire gate_remainder(struct circuit *c, struct gate gate, const wire *changes,
                           const wire *remainders)
{
    wire a = gate.args[0], b = gate.args[1];
    if (gate.kind != GATE_MULTIPLY)
        return wire_join(c, gate.kind, remainders[a], remainders[b]);
    wire carried = product_rule(c, a, b, remainders[a], remainders[b]);
    return wire_add(c, carried, wire_mul(c, changes[a], changes[b]));
}

struct wires perturb(struct circuit *circuit, struct wires f, struct taps *taps, bool without_slope)
{
    struct wires dz = circuit_inputs(circuit, PORT_DZ), none = {WIRE_ZERO, WIRE_ZERO};
    struct wires dpixel = circuit_inputs(circuit, PORT_DPIXEL);
    struct cone cone = wires_cone(circuit, f);
    wire *changes = NEW(wire, (size_t)circuit->gate_count);
    wire *remainders = NEW(wire, (size_t)circuit->gate_count);
    for (int i = 0; i < cone.count; i++) {
        wire self = cone.wires[i];
        struct gate gate = circuit->gates[self];
        if (gate.kind == GATE_INPUT) {
            changes[self] = seed(gate.index, dz, dpixel);
            remainders[self] = seed(gate.index, none, dpixel);
        } else if (gate.varies) {
            changes[self] = gate_change(circuit, gate, changes, taps);
            if (without_slope)
                remainders[self] = gate_remainder(circuit, gate, changes, remainders);
        }
    }
    const wire *wanted = without_slope ? remainders : changes;
    struct wires change = {wanted[f.re], wanted[f.im]};
    free(changes);
    free(remainders);
    free(cone.wires);
    return change;
}
