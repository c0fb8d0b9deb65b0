#include "expr/glsl.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const char *const function_names[GATE_KIND_COUNT] = {
    [GATE_NEGATE] = "negate",
    [GATE_ADD] = "add",
    [GATE_SUBTRACT] = "subtract",
    [GATE_MULTIPLY] = "multiply",
    [GATE_ABS] = "absolute",
    [GATE_SIGN] = "sign_of",
    [GATE_ABS_CHANGE] = "abs_change",
    [GATE_DIVIDE] = "divide",
    [GATE_RATIO] = "ratio",
    [GATE_SQRT] = "sqrt",
    [GATE_POWER] = "power",
    [GATE_EXP] = "exponential",
    [GATE_LOG] = "logarithm",
    [GATE_SIN] = "sine",
    [GATE_COS] = "cosine",
    [GATE_SINH] = "hyperbolic_sine",
    [GATE_COSH] = "hyperbolic_cosine",
    [GATE_TANH] = "hyperbolic_tangent",
    [GATE_ANGLE] = "angle_of",
    [GATE_FLOOR] = "floor",
    [GATE_MIN] = "min",
    [GATE_MAX] = "max",
    [GATE_IF_POSITIVE] = "if_positive",
};

static const char *const port_names[PORT_TAP] = {
    "z.x", "z.y", "pixel.x", "pixel.y", "dz.x", "dz.y", "dpixel.x", "dpixel.y", "n",
};

static void write_constant(struct text *out, const struct constant *constant)
{
    double value = mpfr_get_d(constant->value, MPFR_RNDN);
    if (constant->slot >= 0)
        text_printf(out, "NUMBER(slots[%d])", constant->slot);
    else if (fabs(value) <= FLT_MAX)
        text_printf(out, "NUMBER(scalar(%.17elf))", fabs(value) < FLT_MIN ? 0 : value);
    else
        text_printf(out, "NUMBER(%sINFINITE)", value < 0 ? "-" : "");
}

static void write_gate(struct text *out, const struct circuit *circuit, const struct gate *gate)
{
    if (gate->kind == GATE_CONSTANT) {
        write_constant(out, &circuit->constants[gate->index]);
    } else if (gate->kind == GATE_INPUT && gate->index < PORT_TAP) {
        text_printf(out, "args.%s", port_names[gate->index]);
    } else if (gate->kind == GATE_INPUT) {
        text_printf(out, "args.taps[%d]", gate->index - PORT_TAP);
    } else if (gate->kind == GATE_ADD && gate->args[0] == gate->args[1]) {
        text_printf(out, "twice(w%d)", gate->args[0]);
    } else {
        text_append(out, function_names[gate->kind]);
        for (int i = 0; i < gate_arity[gate->kind]; i++)
            text_printf(out, "%sw%d", i ? ", " : "(", gate->args[i]);
        text_append(out, ")");
    }
}

void glsl_define(struct text *out, const char *name, const struct circuit *circuit, struct wires f)
{
    struct cone cone = wires_cone(circuit, f);
    text_printf(out, "#define %s \\\n", name);
    for (int i = 0; i < cone.count; i++) {
        text_printf(out, "    Number w%d = ", cone.wires[i]);
        write_gate(out, circuit, &circuit->gates[cone.wires[i]]);
        text_append(out, "; \\\n");
    }
    text_printf(out, "    return Pair(w%d, w%d)\n", f.re, f.im);
    free(cone.wires);
}
