#include "expr/machine.h"

#include "base/memory.h"

#include <stdlib.h>

#define NEAREST MPFR_RNDN

static int (*const unary[GATE_KIND_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
    [GATE_NEGATE] = mpfr_neg, [GATE_ABS] = mpfr_abs,          [GATE_SQRT] = mpfr_sqrt,
    [GATE_EXP] = mpfr_exp,    [GATE_LOG] = mpfr_log,          [GATE_SIN] = mpfr_sin,
    [GATE_COS] = mpfr_cos,    [GATE_SINH] = mpfr_sinh,        [GATE_COSH] = mpfr_cosh,
    [GATE_TANH] = mpfr_tanh,  [GATE_FLOOR] = mpfr_rint_floor,
};

static int (*const binary[GATE_KIND_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
    [GATE_ADD] = mpfr_add,    [GATE_SUBTRACT] = mpfr_sub, [GATE_MULTIPLY] = mpfr_mul,
    [GATE_DIVIDE] = mpfr_div, [GATE_RATIO] = mpfr_div,    [GATE_POWER] = mpfr_pow,
    [GATE_MIN] = mpfr_min,    [GATE_MAX] = mpfr_max,
};

void machine_init(struct machine *machine, const struct circuit *circuit, const wire *outputs,
                  int output_count, mpfr_prec_t bits)
{
    *machine = (struct machine){
        .circuit = circuit,
        .cone = circuit_cone(circuit, outputs, output_count),
        .values = NEW(mpfr_t, (size_t)circuit->gate_count),
    };
    big_init(&machine->z, bits);
    big_init(&machine->pixel, bits);
    for (int i = 0; i < machine->cone.count; i++) {
        wire self = machine->cone.wires[i];
        const struct gate *gate = &circuit->gates[self];
        mpfr_srcptr constant =
            gate->kind == GATE_CONSTANT ? circuit->constants[gate->index].value : NULL;
        mpfr_init2(machine->values[self], constant ? mpfr_get_prec(constant) : bits);
        if (constant)
            mpfr_set(machine->values[self], constant, NEAREST);
    }
}

void machine_clear(struct machine *machine)
{
    for (int i = 0; i < machine->cone.count; i++)
        mpfr_clear(machine->values[machine->cone.wires[i]]);
    big_clear(&machine->z);
    big_clear(&machine->pixel);
    free(machine->values);
    free(machine->cone.wires);
}

static void load_input(const struct machine *machine, int port, mpfr_t out)
{
    const struct big *pair = port < PORT_PIXEL ? &machine->z : &machine->pixel;
    if (port == PORT_N)
        mpfr_set_si(out, machine->n, NEAREST);
    else
        mpfr_set(out, port % 2 ? pair->im : pair->re, NEAREST);
}

static void run_gate(const struct machine *machine, const struct gate *gate, mpfr_t out)
{
    mpfr_srcptr a = machine->values[gate->args[0]], b = machine->values[gate->args[1]];
    enum gate_kind kind = gate->kind;
    bool circular = kind == GATE_SIN || kind == GATE_COS;
    if (circular && mpfr_regular_p(a) && mpfr_get_exp(a) > mpfr_get_prec(a))
        mpfr_set_nan(out); /* reducing such an angle could take any time */
    else if (kind == GATE_RATIO && mpfr_zero_p(b))
        mpfr_set_zero(out, 1);
    else if (binary[kind])
        binary[kind](out, a, b, NEAREST);
    else if (unary[kind])
        unary[kind](out, a, NEAREST);
    else if (kind == GATE_INPUT)
        load_input(machine, gate->index, out);
    else if (kind == GATE_SIGN)
        mpfr_set_si(out, mpfr_sgn(a) < 0 ? -1 : 1, NEAREST);
    else if (kind == GATE_ANGLE)
        real_angle(out, a, b);
    else if (kind == GATE_IF_POSITIVE)
        mpfr_set(out, mpfr_sgn(a) > 0 ? b : machine->values[gate->args[2]], NEAREST);
}

void machine_run(struct machine *machine)
{
    for (int i = 0; i < machine->cone.count; i++) {
        wire self = machine->cone.wires[i];
        run_gate(machine, &machine->circuit->gates[self], machine->values[self]);
    }
}

void machine_read(const struct machine *machine, struct wires output, struct big *out)
{
    mpfr_set(out->re, machine->values[output.re], NEAREST);
    mpfr_set(out->im, machine->values[output.im], NEAREST);
}

void circuit_evaluate(const struct circuit *circuit, struct wires f, const struct big *z,
                      const struct big *pixel, struct big *out)
{
    struct machine machine;
    machine_init(&machine, circuit, (wire[]){f.re, f.im}, 2, big_bits(out));
    big_set(&machine.z, z);
    big_set(&machine.pixel, pixel);
    machine_run(&machine);
    machine_read(&machine, f, out);
    machine_clear(&machine);
}
