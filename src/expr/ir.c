#include "expr/ir.h"

#include "base/memory.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EMPTY_BUCKET = 0, FIRST_BUCKET_COUNT = 256 };

const struct ir_operation ir_operations[IR_OP_COUNT] = {
    [IR_NEGATE] = {"negate", 1, 1, mpfr_neg},
    [IR_ADD] = {"add", 2, 1, .binary = mpfr_add},
    [IR_SUBTRACT] = {"subtract", 2, 1, .binary = mpfr_sub},
    [IR_MULTIPLY] = {"multiply", 2, 1, .binary = mpfr_mul},
    [IR_ABS] = {"absolute", 1, 1, mpfr_abs},
    [IR_SIGN] = {"sign_of", 1, 1},
    [IR_ABS_CHANGE] = {"abs_change", 2, 8},
    [IR_DIVIDE] = {"divide", 2, 8, .binary = mpfr_div},
    [IR_RATIO] = {"ratio", 2, 8, .binary = mpfr_div},
    [IR_SQRT] = {"square_root", 1, 8, mpfr_sqrt},
    [IR_POWER] = {"power", 2, 40, .binary = mpfr_pow},
    [IR_EXP] = {"exponential", 1, 40, mpfr_exp},
    [IR_LOG] = {"logarithm", 1, 40, mpfr_log},
    [IR_SIN] = {"sine", 1, 40, mpfr_sin},
    [IR_COS] = {"cosine", 1, 40, mpfr_cos},
    [IR_SINH] = {"hyperbolic_sine", 1, 40, mpfr_sinh},
    [IR_COSH] = {"hyperbolic_cosine", 1, 40, mpfr_cosh},
    [IR_TANH] = {"hyperbolic_tangent", 1, 40, mpfr_tanh},
    [IR_ANGLE] = {"angle_of", 2, 40},
    [IR_FLOOR] = {"round_down", 1, 1, mpfr_rint_floor},
    [IR_MIN] = {"minimum", 2, 1, .binary = mpfr_min},
    [IR_MAX] = {"maximum", 2, 1, .binary = mpfr_max},
    [IR_IF_POSITIVE] = {"if_positive", 3, 1},
    [IR_GUARD] = {NULL, 2, 0, mpfr_set},
    [IR_EXP_TAIL] = {"exp_tail", 1, 50},
    [IR_LOG_TAIL] = {"log_tail", 1, 20},
    [IR_SIN_TAIL] = {"sin_tail", 1, 50},
    [IR_COS_TAIL] = {"cos_tail", 1, 50},
    [IR_SINH_TAIL] = {"sinh_tail", 1, 40},
    [IR_COSH_TAIL] = {"cosh_tail", 1, 40},
    [IR_ATAN_TAIL] = {"atan_tail", 1, 15},
};

void ir_init(struct ir *ir)
{
    *ir = (struct ir){.entry_count = 1};
    ir_number(ir, 0);
    ir_number(ir, 1);
}

void ir_clear(struct ir *ir)
{
    for (int i = 0; i < ir->constant_count; i++)
        mpfr_clear(ir->constants[i].value);
    free(ir->constants);
    free(ir->nodes);
    free(ir->buckets);
    *ir = (struct ir){0};
}

static void *duplicate(const void *array, size_t count, size_t size)
{
    return memcpy(memory_alloc(count, size), array, count * size);
}

void ir_copy(struct ir *copy, const struct ir *ir)
{
    *copy = *ir;
    copy->node_capacity = (size_t)ir->node_count;
    copy->constant_capacity = (size_t)ir->constant_count;
    copy->nodes = duplicate(ir->nodes, copy->node_capacity, sizeof *copy->nodes);
    copy->buckets = duplicate(ir->buckets, copy->bucket_count, sizeof *copy->buckets);
    copy->constants = duplicate(ir->constants, copy->constant_capacity, sizeof *copy->constants);
    for (int i = 0; i < ir->constant_count; i++) {
        mpfr_init2(copy->constants[i].value, mpfr_get_prec(ir->constants[i].value));
        mpfr_set(copy->constants[i].value, ir->constants[i].value, MPFR_RNDN);
    }
}

bool ir_fits(const struct ir *ir, struct error *err)
{
    return !ir->overflowed ||
           FAIL(err, STATUS_BAD_INPUT,
                "the formula, written out with its derivatives, is past the limit of %d operations",
                IR_MAX_NODES);
}

double ir_constant_value(const struct ir *ir, ir_value value)
{
    const struct ir_node *node = &ir->nodes[value];
    if (node->op != IR_CONSTANT)
        return NAN;
    return mpfr_get_d(ir->constants[node->index].value, MPFR_RNDN);
}

static bool same_node(const struct ir_node *a, const struct ir_node *b)
{
    return a->op == b->op && a->index == b->index && a->args[0] == b->args[0] &&
           a->args[1] == b->args[1] && a->args[2] == b->args[2];
}

/* A bucket holds a value plus one, which leaves 0 for an empty bucket. */
static ir_value *find_bucket(const struct ir *ir, const struct ir_node *node)
{
    uint64_t hash = node->op + 64U * (unsigned)node->index;
    for (int i = 0; i < 3; i++)
        hash = (hash + (unsigned)node->args[i]) * 0x9e3779b97f4a7c15U;
    for (size_t i = hash >> 32;; i++) {
        ir_value *bucket = &ir->buckets[i % ir->bucket_count];
        if (*bucket == EMPTY_BUCKET || same_node(&ir->nodes[*bucket - 1], node))
            return bucket;
    }
}

/* Finds the node that equals `node`, or adds it. */
static ir_value intern(struct ir *ir, struct ir_node node)
{
    if (ir->node_count >= IR_MAX_NODES) {
        ir->overflowed = true;
        return IR_ZERO;
    }
    RESERVE(ir->nodes, ir->node_capacity, (size_t)ir->node_count + 1);
    if (ir->bucket_count <= 2 * (size_t)ir->node_count) {
        free(ir->buckets);
        ir->bucket_count = MAX(FIRST_BUCKET_COUNT, 4 * ir->bucket_count);
        ir->buckets = NEW(ir_value, ir->bucket_count);
        for (ir_value old = 0; old < ir->node_count; old++)
            *find_bucket(ir, &ir->nodes[old]) = old + 1;
    }
    ir_value *bucket = find_bucket(ir, &node);
    if (*bucket == EMPTY_BUCKET) {
        ir->nodes[ir->node_count] = node;
        *bucket = ++ir->node_count;
    }
    return *bucket - 1;
}

ir_value ir_input(struct ir *ir, int input)
{
    bool differs = input != IR_IN_N && input != IR_IN_ENTRY;
    return intern(ir,
                  (struct ir_node){IR_INPUT, .index = input, .varies = true, .differs = differs});
}

ir_value ir_term(struct ir *ir, ir_value value)
{
    return intern(ir, (struct ir_node){IR_TERM, .index = value, .varies = true});
}

struct ir_complex ir_complex_input(struct ir *ir, enum ir_input input)
{
    ir_value re = ir_input(ir, (int)input);
    return (struct ir_complex){re, ir_input(ir, (int)input + 1)};
}

int ir_part_input(int part)
{
    return part < 2 ? IR_IN_Z + part : IR_IN_KEPT + part - 2;
}

int ir_part_change_input(int part)
{
    return part < 2 ? IR_IN_DZ + part : IR_IN_DKEPT + part - 2;
}

struct ir_state ir_state_change_input(struct ir *ir, int count)
{
    struct ir_state change = {.count = count};
    for (int part = 0; part < 2 * count; part++)
        change.parts[part] = ir_input(ir, ir_part_change_input(part));
    return change;
}

ir_value ir_constant(struct ir *ir, const mpfr_t value, bool changes)
{
    int index = changes ? ir->constant_count : 0;
    while (index < ir->constant_count &&
           (ir->constants[index].uniform >= 0 || !mpfr_equal_p(ir->constants[index].value, value)))
        index++;
    if (index == ir->constant_count) {
        RESERVE(ir->constants, ir->constant_capacity, (size_t)index + 1);
        struct ir_constant *constant = &ir->constants[ir->constant_count++];
        constant->uniform = changes ? ir->uniform_count++ : -1;
        mpfr_init2(constant->value, mpfr_get_prec(value));
        mpfr_set(constant->value, value, MPFR_RNDN);
        /* Short numbers then multiply quickly, whatever the precision of the zoom. */
        if (mpfr_regular_p(value))
            mpfr_prec_round(constant->value, MAX(mpfr_min_prec(value), 2), MPFR_RNDN);
    }
    return intern(ir, (struct ir_node){IR_CONSTANT, .index = index});
}

ir_value ir_number(struct ir *ir, double value)
{
    mpfr_t exact;
    mpfr_init2(exact, 53);
    mpfr_set_d(exact, value, MPFR_RNDN);
    ir_value number = ir_constant(ir, exact, false);
    mpfr_clear(exact);
    return number;
}

/* True for a comparison's result, which is 1 or 0. */
static bool is_truth(const struct ir_node *node)
{
    return node->op == IR_IF_POSITIVE && node->args[1] + node->args[2] == IR_ONE;
}

/* Returns the value that makes the node needless, or -1. Commuting arguments come sorted. */
static ir_value simplify(struct ir *ir, enum ir_op op, ir_value a, ir_value b, ir_value c)
{
    struct ir_node first = ir->nodes[a], second = ir->nodes[b];
    bool minus_a = first.op == IR_NEGATE, minus_b = second.op == IR_NEGATE;
    switch (op) {
    case IR_NEGATE: return a == IR_ZERO ? a : minus_a ? first.args[0] : -1;
    case IR_ADD:
        if (a == IR_ZERO)
            return b;
        if (minus_a || minus_b)
            return minus_b ? ir_sub(ir, a, second.args[0]) : ir_sub(ir, b, first.args[0]);
        return -1;
    case IR_SUBTRACT:
        if (a == b || b == IR_ZERO)
            return a == b ? IR_ZERO : a;
        if (a == IR_ZERO)
            return ir_unary(ir, IR_NEGATE, b);
        return minus_b ? ir_add(ir, a, second.args[0]) : -1;
    case IR_MULTIPLY:
        if (a == IR_ZERO || a == IR_ONE)
            return a == IR_ZERO ? a : b;
        if (a == b && first.op == IR_ABS)
            return ir_mul(ir, first.args[0], first.args[0]);
        if (minus_a || minus_b)
            return ir_unary(ir, IR_NEGATE,
                            minus_a ? ir_mul(ir, first.args[0], b) : ir_mul(ir, a, second.args[0]));
        return -1;
    case IR_ABS_CHANGE: return b == IR_ZERO ? b : -1;
    case IR_IF_POSITIVE:
        if (a == IR_ZERO || a == IR_ONE || b == c)
            return a == IR_ZERO ? c : b;
        if (is_truth(&first))
            return first.args[1] == IR_ONE ? ir_emit(ir, op, first.args[0], b, c)
                                           : ir_emit(ir, op, first.args[0], c, b);
        return -1;
    case IR_EXP:
    case IR_COS:
    case IR_COSH: return a == IR_ZERO ? IR_ONE : -1;
    case IR_ABS: return a == IR_ZERO || is_truth(&first) ? a : -1;
    case IR_RATIO:
    case IR_SIN:
    case IR_SINH:
    case IR_TANH: return a == IR_ZERO ? a : -1;
    default: return -1;
    }
}

ir_value ir_emit(struct ir *ir, enum ir_op op, ir_value a, ir_value b, ir_value c)
{
    assert(a < ir->node_count && b < ir->node_count && c < ir->node_count);
    if ((op == IR_ADD || op == IR_MULTIPLY) && a > b)
        return ir_emit(ir, op, b, a, c);
    ir_value simpler = simplify(ir, op, a, b, c);
    if (simpler >= 0)
        return simpler;
    const struct ir_node *nodes = ir->nodes;
    bool varies = nodes[a].varies || nodes[b].varies || nodes[c].varies;
    bool differs = nodes[a].differs || nodes[b].differs || nodes[c].differs;
    return intern(ir, (struct ir_node){op, {a, b, c}, .varies = varies, .differs = differs});
}

ir_value ir_complex_dot(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value first = ir_mul(ir, a.re, b.re);
    return ir_add(ir, first, ir_mul(ir, a.im, b.im));
}

ir_value ir_complex_cross(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value first = ir_mul(ir, a.re, b.im);
    return ir_sub(ir, first, ir_mul(ir, a.im, b.re));
}

ir_value ir_complex_rough_size(struct ir *ir, struct ir_complex a)
{
    ir_value across = ir_unary(ir, IR_ABS, a.re);
    return ir_add(ir, across, ir_unary(ir, IR_ABS, a.im));
}

struct ir_complex ir_complex_times_i(struct ir *ir, struct ir_complex a)
{
    return (struct ir_complex){ir_unary(ir, IR_NEGATE, a.im), a.re};
}

struct ir_complex ir_complex_add(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value re = ir_add(ir, a.re, b.re);
    return (struct ir_complex){re, ir_add(ir, a.im, b.im)};
}

struct ir_complex ir_complex_sub(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value re = ir_sub(ir, a.re, b.re);
    return (struct ir_complex){re, ir_sub(ir, a.im, b.im)};
}

struct ir_complex ir_complex_mul(struct ir *ir, struct ir_complex a, struct ir_complex b)
{
    ir_value reals = ir_mul(ir, a.re, b.re), imaginaries = ir_mul(ir, a.im, b.im);
    ir_value across = ir_mul(ir, a.re, b.im), back = ir_mul(ir, a.im, b.re);
    ir_value re = ir_sub(ir, reals, imaginaries);
    return (struct ir_complex){re, ir_add(ir, across, back)};
}

struct ir_complex ir_complex_power(struct ir *ir, struct ir_complex a, long power)
{
    if (power == 0)
        return (struct ir_complex){IR_ONE, IR_ZERO};
    struct ir_complex root = ir_complex_power(ir, a, power / 2);
    struct ir_complex square = ir_complex_mul(ir, root, root);
    return power % 2 ? ir_complex_mul(ir, square, a) : square;
}

/* tanh too is there only because sinh and cosh overflow. */
static ir_value without_guard(struct ir *ir, enum ir_op op, ir_value a, ir_value b, ir_value c)
{
    if (op != IR_TANH)
        return op == IR_GUARD ? b : ir_emit(ir, op, a, b, c);
    ir_value sinh = ir_unary(ir, IR_SINH, a);
    return ir_binary(ir, IR_DIVIDE, sinh, ir_unary(ir, IR_COSH, a));
}

ir_value *ir_drop_guards(struct ir *ir)
{
    int count = ir->node_count;
    ir_value *map = NEW(ir_value, (size_t)count);
    for (ir_value value = 0; value < count; value++) {
        struct ir_node node = ir->nodes[value];
        map[value] = value;
        if (ir_operations[node.op].arity)
            map[value] =
                without_guard(ir, node.op, map[node.args[0]], map[node.args[1]], map[node.args[2]]);
    }
    return map;
}

struct ir_state ir_state_mapped(const struct ir_state *state, const ir_value *map)
{
    struct ir_state mapped = {.count = state->count};
    for (int part = 0; part < 2 * state->count; part++)
        mapped.parts[part] = map[state->parts[part]];
    return mapped;
}

struct ir_list ir_dependencies(const struct ir *ir, const ir_value *outputs, int output_count)
{
    bool *needed = NEW(bool, (size_t)ir->node_count);
    for (int i = 0; i < output_count; i++)
        needed[outputs[i]] = true;
    for (ir_value value = ir->node_count - 1; value >= 0; value--)
        for (int i = 0; needed[value] && i < ir_operations[ir->nodes[value].op].arity; i++)
            needed[ir->nodes[value].args[i]] = true;
    struct ir_list list = {NEW(ir_value, (size_t)ir->node_count), 0};
    for (ir_value value = 0; value < ir->node_count; value++)
        if (needed[value])
            list.values[list.count++] = value;
    free(needed);
    return list;
}

struct ir_list ir_complex_dependencies(const struct ir *ir, struct ir_complex outputs)
{
    return ir_dependencies(ir, (ir_value[]){outputs.re, outputs.im}, 2);
}

struct ir_list ir_state_dependencies(const struct ir *ir, const struct ir_state *outputs)
{
    return ir_dependencies(ir, outputs->parts, 2 * outputs->count);
}
