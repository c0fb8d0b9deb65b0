/* A circuit: a formula spelled out as operations on real numbers, each written once.
 *
 * Trees are complex-valued and suit people. Derivatives, perturbed forms, degrees, symmetries, GLSL
 * and reference orbits all need only a few rules each on a circuit, folds and conjugates included.
 */
#pragma once

#include "base/big.h"
#include "base/error.h"

enum gate_kind {
    GATE_CONSTANT,
    GATE_INPUT,
    GATE_NEGATE,
    GATE_ADD,
    GATE_SUBTRACT,
    GATE_MULTIPLY,
    GATE_ABS,
    GATE_SIGN,       /* 1 or -1 */
    GATE_ABS_CHANGE, /* |a + b| - |a|, without cancellation */
    GATE_DIVIDE,
    GATE_RATIO, /* a / b, or 0 where b is 0 */
    GATE_SQRT,
    GATE_POWER, /* a^b for a >= 0 */
    GATE_EXP,
    GATE_LOG,
    GATE_SIN,
    GATE_COS,
    GATE_SINH,
    GATE_COSH,
    GATE_TANH,
    GATE_ANGLE, /* of a + ib, in (-pi, pi] */
    GATE_FLOOR,
    GATE_MIN,
    GATE_MAX,
    GATE_IF_POSITIVE, /* a > 0 ? b : c */
    GATE_KIND_COUNT,
};

/* Inputs come in real and imaginary pairs, but for the last two. */
enum port {
    PORT_Z = 0,
    PORT_PIXEL = 2,
    PORT_DZ = 4,
    PORT_DPIXEL = 6,
    PORT_N = 8,
    PORT_TAP, /* and up: values that a reference orbit supplies at each step */
};

/* A gate's output, by the gate's index. Every gate follows its arguments. */
typedef int wire;
enum { WIRE_ZERO, WIRE_ONE };

/* A complex value. */
struct wires {
    wire re, im;
};

struct gate {
    enum gate_kind kind;
    wire args[3];
    int index;   /* which port or constant */
    bool varies; /* with an input */
};

struct constant {
    mpfr_t value;
    int slot; /* among those that may change between frames; -1 if it is part of the code */
};

enum { CIRCUIT_MOST_GATES = 40000 };

struct circuit {
    struct gate *gates;
    int gate_count;
    struct constant *constants;
    int constant_count, slot_count;
    bool overflowed; /* it grew past CIRCUIT_MOST_GATES, and is meaningless */

    size_t gate_capacity, constant_capacity;
    wire *buckets; /* a hash table of the gates */
    size_t bucket_count;
};

extern const int gate_arity[GATE_KIND_COUNT];

void circuit_init(struct circuit *circuit);
void circuit_copy(struct circuit *copy, const struct circuit *circuit);
void circuit_clear(struct circuit *circuit);

/* Fails if it has overflowed. */
bool circuit_fits(const struct circuit *circuit, struct error *err);

/* The value of a constant; NAN for any other wire. */
double circuit_value(const struct circuit *circuit, wire value);

wire circuit_input(struct circuit *circuit, int port);
struct wires circuit_inputs(struct circuit *circuit, enum port port);
wire circuit_number(struct circuit *circuit, double value);

/* A value that `changes` gets a slot of its own, so that the code does not depend on it. */
wire circuit_constant(struct circuit *circuit, const mpfr_t value, bool changes);

/* Adds a gate, unless an equal or simpler one serves. Unused arguments are WIRE_ZERO. Only one
 * argument of a call may add gates: C leaves their order open, and kernels would vary by compiler.
 */
wire circuit_gate(struct circuit *circuit, enum gate_kind kind, wire a, wire b, wire c);

static inline wire wire_apply(struct circuit *circuit, enum gate_kind kind, wire a)
{
    return circuit_gate(circuit, kind, a, WIRE_ZERO, WIRE_ZERO);
}

static inline wire wire_join(struct circuit *circuit, enum gate_kind kind, wire a, wire b)
{
    return circuit_gate(circuit, kind, a, b, WIRE_ZERO);
}

static inline wire wire_add(struct circuit *circuit, wire a, wire b)
{
    return wire_join(circuit, GATE_ADD, a, b);
}

static inline wire wire_sub(struct circuit *circuit, wire a, wire b)
{
    return wire_join(circuit, GATE_SUBTRACT, a, b);
}

static inline wire wire_mul(struct circuit *circuit, wire a, wire b)
{
    return wire_join(circuit, GATE_MULTIPLY, a, b);
}

/* a.re b.re + a.im b.im, and a.re b.im - a.im b.re. */
wire wires_dot(struct circuit *circuit, struct wires a, struct wires b);
wire wires_cross(struct circuit *circuit, struct wires a, struct wires b);

struct wires wires_add(struct circuit *circuit, struct wires a, struct wires b);
struct wires wires_sub(struct circuit *circuit, struct wires a, struct wires b);
struct wires wires_mul(struct circuit *circuit, struct wires a, struct wires b);
struct wires wires_power(struct circuit *circuit, struct wires a, long power);

/* The gates that some outputs depend on, in order; release `wires` with free(). */
struct cone {
    wire *wires;
    int count;
};

struct cone circuit_cone(const struct circuit *circuit, const wire *outputs, int output_count);
struct cone wires_cone(const struct circuit *circuit, struct wires outputs);
