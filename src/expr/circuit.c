#include "expr/circuit.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EMPTY_BUCKET = 0, FIRST_BUCKET_COUNT = 256 };

const int gate_arity[GATE_KIND_COUNT] = {
    [GATE_NEGATE] = 1, [GATE_ADD] = 2,  [GATE_SUBTRACT] = 2,    [GATE_MULTIPLY] = 2,
    [GATE_ABS] = 1,    [GATE_SIGN] = 1, [GATE_ABS_CHANGE] = 2,  [GATE_DIVIDE] = 2,
    [GATE_RATIO] = 2,  [GATE_SQRT] = 1, [GATE_POWER] = 2,       [GATE_EXP] = 1,
    [GATE_LOG] = 1,    [GATE_SIN] = 1,  [GATE_COS] = 1,         [GATE_SINH] = 1,
    [GATE_COSH] = 1,   [GATE_TANH] = 1, [GATE_ANGLE] = 2,       [GATE_FLOOR] = 1,
    [GATE_MIN] = 2,    [GATE_MAX] = 2,  [GATE_IF_POSITIVE] = 3,
};

void circuit_init(struct circuit *circuit)
{
    *circuit = (struct circuit){0};
    circuit_number(circuit, 0);
    circuit_number(circuit, 1);
}

void circuit_clear(struct circuit *circuit)
{
    for (int i = 0; i < circuit->constant_count; i++)
        mpfr_clear(circuit->constants[i].value);
    free(circuit->constants);
    free(circuit->gates);
    free(circuit->buckets);
    *circuit = (struct circuit){0};
}

static void *duplicate(const void *array, size_t count, size_t size)
{
    return memcpy(memory_alloc(count, size), array, count * size);
}

void circuit_copy(struct circuit *copy, const struct circuit *circuit)
{
    *copy = *circuit;
    copy->gate_capacity = (size_t)circuit->gate_count;
    copy->constant_capacity = (size_t)circuit->constant_count;
    copy->gates = duplicate(circuit->gates, copy->gate_capacity, sizeof *copy->gates);
    copy->buckets = duplicate(circuit->buckets, copy->bucket_count, sizeof *copy->buckets);
    copy->constants =
        duplicate(circuit->constants, copy->constant_capacity, sizeof *copy->constants);
    for (int i = 0; i < circuit->constant_count; i++) {
        mpfr_init2(copy->constants[i].value, mpfr_get_prec(circuit->constants[i].value));
        mpfr_set(copy->constants[i].value, circuit->constants[i].value, MPFR_RNDN);
    }
}

bool circuit_fits(const struct circuit *circuit, struct error *err)
{
    return !circuit->overflowed ||
           FAIL(err, STATUS_BAD_INPUT,
                "the formula, written out with its derivatives, is past the limit of %d operations",
                CIRCUIT_MOST_GATES);
}

double circuit_value(const struct circuit *circuit, wire value)
{
    const struct gate *gate = &circuit->gates[value];
    if (gate->kind != GATE_CONSTANT)
        return NAN;
    return mpfr_get_d(circuit->constants[gate->index].value, MPFR_RNDN);
}

static bool same_gate(const struct gate *a, const struct gate *b)
{
    return a->kind == b->kind && a->index == b->index && a->args[0] == b->args[0] &&
           a->args[1] == b->args[1] && a->args[2] == b->args[2];
}

/* A bucket holds a wire plus one. */
static wire *find_bucket(const struct circuit *circuit, const struct gate *gate)
{
    uint64_t hash = gate->kind + 64U * (unsigned)gate->index;
    for (int i = 0; i < 3; i++)
        hash = (hash + (unsigned)gate->args[i]) * 0x9e3779b97f4a7c15U;
    for (size_t i = hash >> 32;; i++) {
        wire *bucket = &circuit->buckets[i % circuit->bucket_count];
        if (*bucket == EMPTY_BUCKET || same_gate(&circuit->gates[*bucket - 1], gate))
            return bucket;
    }
}

static wire intern(struct circuit *circuit, struct gate gate)
{
    if (circuit->gate_count >= CIRCUIT_MOST_GATES) {
        circuit->overflowed = true;
        return WIRE_ZERO;
    }
    RESERVE(circuit->gates, circuit->gate_capacity, (size_t)circuit->gate_count + 1);
    if (circuit->bucket_count <= 2 * (size_t)circuit->gate_count) {
        free(circuit->buckets);
        circuit->bucket_count = MAX(FIRST_BUCKET_COUNT, 4 * circuit->bucket_count);
        circuit->buckets = NEW(wire, circuit->bucket_count);
        for (wire old = 0; old < circuit->gate_count; old++)
            *find_bucket(circuit, &circuit->gates[old]) = old + 1;
    }
    wire *bucket = find_bucket(circuit, &gate);
    if (*bucket == EMPTY_BUCKET) {
        circuit->gates[circuit->gate_count] = gate;
        *bucket = ++circuit->gate_count;
    }
    return *bucket - 1;
}

wire circuit_input(struct circuit *circuit, int port)
{
    return intern(circuit, (struct gate){GATE_INPUT, .index = port, .varies = true});
}

struct wires circuit_inputs(struct circuit *circuit, enum port port)
{
    wire re = circuit_input(circuit, (int)port);
    return (struct wires){re, circuit_input(circuit, (int)port + 1)};
}

wire circuit_constant(struct circuit *circuit, const mpfr_t value, bool changes)
{
    int index = changes ? circuit->constant_count : 0;
    while (index < circuit->constant_count &&
           (circuit->constants[index].slot >= 0 ||
            !mpfr_equal_p(circuit->constants[index].value, value)))
        index++;
    if (index == circuit->constant_count) {
        RESERVE(circuit->constants, circuit->constant_capacity, (size_t)index + 1);
        struct constant *constant = &circuit->constants[circuit->constant_count++];
        constant->slot = changes ? circuit->slot_count++ : -1;
        mpfr_init2(constant->value, mpfr_get_prec(value));
        mpfr_set(constant->value, value, MPFR_RNDN);
        /* Short numbers then multiply quickly, whatever the precision of the zoom. */
        if (mpfr_regular_p(value))
            mpfr_prec_round(constant->value, MAX(mpfr_min_prec(value), 2), MPFR_RNDN);
    }
    return intern(circuit, (struct gate){GATE_CONSTANT, .index = index});
}

wire circuit_number(struct circuit *circuit, double value)
{
    mpfr_t exact;
    mpfr_init2(exact, 53);
    mpfr_set_d(exact, value, MPFR_RNDN);
    wire number = circuit_constant(circuit, exact, false);
    mpfr_clear(exact);
    return number;
}

/* Returns the wire that makes the gate needless, or -1. Commuting arguments come sorted. */
static wire simplify(struct circuit *circuit, enum gate_kind kind, wire a, wire b, wire c)
{
    struct gate first = circuit->gates[a], second = circuit->gates[b];
    bool minus_a = first.kind == GATE_NEGATE, minus_b = second.kind == GATE_NEGATE;
    switch (kind) {
    case GATE_NEGATE: return a == WIRE_ZERO ? a : minus_a ? first.args[0] : -1;
    case GATE_ADD:
        if (a == WIRE_ZERO)
            return b;
        if (minus_a || minus_b)
            return minus_b ? wire_sub(circuit, a, second.args[0])
                           : wire_sub(circuit, b, first.args[0]);
        return -1;
    case GATE_SUBTRACT:
        if (a == b || b == WIRE_ZERO)
            return a == b ? WIRE_ZERO : a;
        if (a == WIRE_ZERO)
            return wire_apply(circuit, GATE_NEGATE, b);
        return minus_b ? wire_add(circuit, a, second.args[0]) : -1;
    case GATE_MULTIPLY:
        if (a == WIRE_ZERO || a == WIRE_ONE)
            return a == WIRE_ZERO ? a : b;
        if (a == b && first.kind == GATE_ABS)
            return wire_mul(circuit, first.args[0], first.args[0]);
        if (minus_a || minus_b)
            return wire_apply(circuit, GATE_NEGATE,
                              minus_a ? wire_mul(circuit, first.args[0], b)
                                      : wire_mul(circuit, a, second.args[0]));
        return -1;
    case GATE_ABS_CHANGE: return b == WIRE_ZERO ? b : -1;
    case GATE_IF_POSITIVE: return b == c ? b : -1;
    case GATE_EXP:
    case GATE_COS:
    case GATE_COSH: return a == WIRE_ZERO ? WIRE_ONE : -1;
    case GATE_ABS:
    case GATE_RATIO:
    case GATE_SIN:
    case GATE_SINH:
    case GATE_TANH: return a == WIRE_ZERO ? a : -1;
    default: return -1;
    }
}

wire circuit_gate(struct circuit *circuit, enum gate_kind kind, wire a, wire b, wire c)
{
    if ((kind == GATE_ADD || kind == GATE_MULTIPLY) && a > b)
        return circuit_gate(circuit, kind, b, a, c);
    wire simpler = simplify(circuit, kind, a, b, c);
    if (simpler >= 0)
        return simpler;
    const struct gate *gates = circuit->gates;
    bool varies = gates[a].varies || gates[b].varies || gates[c].varies;
    return intern(circuit, (struct gate){kind, {a, b, c}, .varies = varies});
}

wire wires_dot(struct circuit *circuit, struct wires a, struct wires b)
{
    wire first = wire_mul(circuit, a.re, b.re);
    return wire_add(circuit, first, wire_mul(circuit, a.im, b.im));
}

wire wires_cross(struct circuit *circuit, struct wires a, struct wires b)
{
    wire first = wire_mul(circuit, a.re, b.im);
    return wire_sub(circuit, first, wire_mul(circuit, a.im, b.re));
}

struct wires wires_add(struct circuit *circuit, struct wires a, struct wires b)
{
    wire re = wire_add(circuit, a.re, b.re);
    return (struct wires){re, wire_add(circuit, a.im, b.im)};
}

struct wires wires_sub(struct circuit *circuit, struct wires a, struct wires b)
{
    wire re = wire_sub(circuit, a.re, b.re);
    return (struct wires){re, wire_sub(circuit, a.im, b.im)};
}

struct wires wires_mul(struct circuit *circuit, struct wires a, struct wires b)
{
    wire reals = wire_mul(circuit, a.re, b.re), imaginaries = wire_mul(circuit, a.im, b.im);
    wire across = wire_mul(circuit, a.re, b.im), back = wire_mul(circuit, a.im, b.re);
    wire re = wire_sub(circuit, reals, imaginaries);
    return (struct wires){re, wire_add(circuit, across, back)};
}

struct wires wires_power(struct circuit *circuit, struct wires a, long power)
{
    if (power == 0)
        return (struct wires){WIRE_ONE, WIRE_ZERO};
    struct wires root = wires_power(circuit, a, power / 2);
    struct wires square = wires_mul(circuit, root, root);
    return power % 2 ? wires_mul(circuit, square, a) : square;
}

struct cone circuit_cone(const struct circuit *circuit, const wire *outputs, int output_count)
{
    bool *needed = NEW(bool, (size_t)circuit->gate_count);
    for (int i = 0; i < output_count; i++)
        needed[outputs[i]] = true;
    for (wire w = circuit->gate_count - 1; w >= 0; w--)
        for (int i = 0; needed[w] && i < gate_arity[circuit->gates[w].kind]; i++)
            needed[circuit->gates[w].args[i]] = true;
    struct cone cone = {NEW(wire, (size_t)circuit->gate_count), 0};
    for (wire w = 0; w < circuit->gate_count; w++)
        if (needed[w])
            cone.wires[cone.count++] = w;
    free(needed);
    return cone;
}

struct cone wires_cone(const struct circuit *circuit, struct wires outputs)
{
    return circuit_cone(circuit, (wire[]){outputs.re, outputs.im}, 2);
}
