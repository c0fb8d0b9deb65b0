#include "expr/expr.h"

#include "base/memory.h"

#include <stdlib.h>
#include <strings.h>

const struct expr_operator expr_operators[OP_COUNT] = {
    [OP_I] = {"i", 0},
    [OP_PI] = {"pi", 0},
    [OP_TAU] = {"tau", 0},
    [OP_E] = {"e", 0},
    [OP_NEGATE] = {NULL, 1, .conformal = true},
    [OP_ADD] = {NULL, 2, .conformal = true},
    [OP_SUBTRACT] = {NULL, 2, .conformal = true},
    [OP_MULTIPLY] = {NULL, 2, .conformal = true},
    [OP_DIVIDE] = {NULL, 2, .conformal = true},
    [OP_POWER] = {NULL, 2, .conformal = true},
    [OP_SIN] = {"sin", 1, .conformal = true},
    [OP_COS] = {"cos", 1, .conformal = true},
    [OP_TAN] = {"tan", 1, .conformal = true},
    [OP_SINH] = {"sinh", 1, .conformal = true},
    [OP_COSH] = {"cosh", 1, .conformal = true},
    [OP_TANH] = {"tanh", 1, .conformal = true},
    [OP_EXP] = {"exp", 1, .conformal = true},
    [OP_LOG] = {"log", 1, .conformal = true},
    [OP_SQRT] = {"sqrt", 1, .conformal = true},
    [OP_CONJ] = {"conj", 1},
    [OP_FOLD] = {"fold", 1},
    [OP_RE] = {"re", 1},
    [OP_IM] = {"im", 1},
    [OP_ABS] = {"abs", 1},
    [OP_ARG] = {"arg", 1},
    [OP_MIN] = {"min", 2, .needs_reals = true},
    [OP_MAX] = {"max", 2, .needs_reals = true},
    [OP_CLAMP] = {"clamp", 3, .needs_reals = true},
    [OP_FLOOR] = {"floor", 1, .needs_reals = true},
    [OP_FRACT] = {"fract", 1, .needs_reals = true},
    [OP_MOD] = {"mod", 2, .needs_reals = true},
    [OP_MIX] = {"mix", 3, .needs_reals = true},
    [OP_SMOOTHSTEP] = {"smoothstep", 3, .needs_reals = true},
    [OP_NEWTON] = {"newton", 1, .conformal = true},
};

const char *const expr_input_names[INPUT_COUNT] = {
    [INPUT_T] = "t",         [INPUT_U] = "u",         [INPUT_FRAME] = "frame",
    [INPUT_DEPTH] = "depth", [INPUT_POWER] = "power", [INPUT_C] = "c",
    [INPUT_PIXEL] = "pixel", [INPUT_Z] = "z",         [INPUT_N] = "n",
};

void expr_destroy(struct expr **expr)
{
    if (!*expr)
        return;
    for (int i = 0; i < (*expr)->count; i++)
        free((*expr)->nodes[i].digits);
    free((*expr)->nodes);
    free((*expr)->source);
    free(*expr);
    *expr = NULL;
}

unsigned expr_uses(const struct expr *expr)
{
    return expr->nodes[expr->count - 1].uses;
}

int expr_subtree_start(const struct expr *expr, int node)
{
    while (expr_operators[expr->nodes[node].op].arity)
        node = expr->nodes[node].args[0];
    return node;
}

bool expr_is_builtin(const char *name)
{
    for (int op = 0; op < OP_COUNT; op++)
        if (expr_operators[op].name && strcasecmp(name, expr_operators[op].name) == 0)
            return true;
    for (int input = 0; input < INPUT_COUNT; input++)
        if (strcasecmp(name, expr_input_names[input]) == 0)
            return true;
    return false;
}

void expr_values_init(struct expr_values *values, size_t var_count, mpfr_prec_t bits)
{
    values->vars = NEW(struct big, var_count);
    values->var_count = var_count;
    for (int i = 0; i < INPUT_COUNT; i++)
        big_init(&values->inputs[i], bits);
    for (size_t i = 0; i < var_count; i++)
        big_init(&values->vars[i], bits);
}

void expr_values_clear(struct expr_values *values)
{
    for (int i = 0; i < INPUT_COUNT; i++)
        big_clear(&values->inputs[i]);
    for (size_t i = 0; i < values->var_count; i++)
        big_clear(&values->vars[i]);
    free(values->vars);
}
