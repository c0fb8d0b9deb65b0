/* The intermediate representation (IR): expressions as a graph of operations on real numbers, in
 * which equal operations share one node.
 *
 * Expression trees are complex-valued, which suits people. Working on real parts lets derivatives,
 * perturbed steps, degrees, symmetries, GLSL and reference orbits each get by with a few rules,
 * folds and conjugates included.
 */
#pragma once

#include "base/big.h"
#include "base/error.h"

enum ir_op {
    IR_CONSTANT,
    IR_INPUT,
    IR_TERM, /* the value of node `index` on a reference orbit, read from its table */
    IR_NEGATE,
    IR_ADD,
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_ABS,
    IR_SIGN,       /* 1 or -1 */
    IR_ABS_CHANGE, /* |a + b| - |a|, without cancellation */
    IR_DIVIDE,
    IR_RATIO, /* a / b, or 0 where b is 0 */
    IR_SQRT,
    IR_POWER, /* a^b for a >= 0 */
    IR_EXP,
    IR_LOG,
    IR_SIN,
    IR_COS,
    IR_SINH,
    IR_COSH,
    IR_TANH,
    IR_ANGLE, /* of a + ib, in (-pi, pi] */
    IR_FLOOR,
    IR_MIN,
    IR_MAX,
    IR_IF_POSITIVE, /* a > 0 ? b : c */
    IR_GUARD,       /* a, which keeps floats from overflowing; or b, where nothing overflows */

    /* What follows the linear term in a function's series about 0, divided by a^2. These are only
     * in perturbed steps, which the interpreter never runs. */
    IR_EXP_TAIL,
    IR_LOG_TAIL, /* of log(1 + a) */
    IR_SIN_TAIL,
    IR_COS_TAIL,
    IR_SINH_TAIL,
    IR_COSH_TAIL,
    IR_ATAN_TAIL,
    IR_OP_COUNT,
};

struct ir_operation {
    const char *glsl_name; /* of the shader function that performs it */
    int arity;             /* how many arguments it takes */
    int cost;              /* in multiplications, roughly */
    /* The MPFR function that performs it, if there is one. */
    int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
};

extern const struct ir_operation ir_operations[IR_OP_COUNT];

/* What an orbit carries from step to step besides z: 8 names of the author's, and `previous`. */
enum { IR_MAX_KEPT = 9, IR_MAX_VARIABLES = 1 + IR_MAX_KEPT };

/* Inputs before IR_IN_N are complex: the imaginary part follows the real one. */
enum ir_input {
    IR_IN_Z = 0,
    IR_IN_PIXEL = 2,
    IR_IN_DZ = 4,
    IR_IN_DPIXEL = 6,
    IR_IN_PREVIOUS = 8,
    IR_IN_TRAP_Z = 10,
    IR_IN_SCREEN = 12,
    IR_IN_JACOBIAN = 14, /* two of them: the derivatives of the next z along each axis */
    IR_IN_KEPT = 18,
    IR_IN_DKEPT = IR_IN_KEPT + 2 * IR_MAX_KEPT,
    IR_IN_N = IR_IN_DKEPT + 2 * IR_MAX_KEPT,
    IR_IN_ENTRY, /* of a list of formulas: n modulo its length */
    IR_IN_SMOOTH_COUNT,
    IR_IN_ESCAPED,
    IR_IN_DISTANCE,
    IR_IN_RANK,
    IR_IN_AVERAGE,
    IR_IN_TRAP_DISTANCE,
    IR_INPUT_COUNT,
};

/* A node's output, by the node's index. Every node follows its arguments. */
typedef int ir_value;
enum { IR_ZERO, IR_ONE };

/* A complex value. */
struct ir_complex {
    ir_value re, im;
};

/* A value for each of an orbit's variables. */
struct ir_state {
    union {
        struct {
            struct ir_complex z, kept[IR_MAX_KEPT];
        };
        struct ir_complex variables[IR_MAX_VARIABLES];
        ir_value parts[2 * IR_MAX_VARIABLES];
    };
    int count; /* of variables, z included */
};

struct ir_node {
    enum ir_op op;
    ir_value args[3]; /* IR_ZERO where unused */
    int index;        /* which input or constant */
    bool varies;      /* it depends on an input */
    bool differs;     /* between the pixels of a picture: it depends on more than n */
};

struct ir_constant {
    mpfr_t value;
    int uniform; /* its place among the kernel's uniforms; -1 if it is written into the code */
};

enum { IR_MAX_NODES = 40000 };

struct ir {
    struct ir_node *nodes;
    int node_count;
    struct ir_constant *constants;
    int constant_count;
    int uniform_count; /* how many of the constants are uniforms */
    int entry_count;   /* the length of the list that IR_IN_ENTRY counts through; 1 for no list */
    bool overflowed;   /* it grew past IR_MAX_NODES, and is meaningless */

    size_t node_capacity, constant_capacity;
    ir_value *buckets; /* a hash table of the nodes */
    size_t bucket_count;
};

void ir_init(struct ir *ir);
void ir_copy(struct ir *copy, const struct ir *ir);
void ir_clear(struct ir *ir);

/* Fails if it has overflowed. */
bool ir_fits(const struct ir *ir, struct error *err);

/* The value of a constant; NAN for any other value. */
double ir_constant_value(const struct ir *ir, ir_value value);

ir_value ir_input(struct ir *ir, int input);
struct ir_complex ir_complex_input(struct ir *ir, enum ir_input input);

/* The input for a part of a state: 2k is the real part of variable k. Also that for its change. */
int ir_part_input(int part);
int ir_part_change_input(int part);

/* The inputs for the changes of `count` variables. */
struct ir_state ir_state_change_input(struct ir *ir, int count);

ir_value ir_term(struct ir *ir, ir_value value);
ir_value ir_number(struct ir *ir, double value);

/* A value that `changes` between frames becomes a uniform, so that one kernel serves them all. */
ir_value ir_constant(struct ir *ir, const mpfr_t value, bool changes);

/* Adds a node, unless an equal or simpler one serves. Unused arguments are IR_ZERO. Only one
 * argument of a call may add nodes: C leaves their order open, and kernels would vary by compiler.
 */
ir_value ir_emit(struct ir *ir, enum ir_op op, ir_value a, ir_value b, ir_value c);

static inline ir_value ir_unary(struct ir *ir, enum ir_op op, ir_value a)
{
    return ir_emit(ir, op, a, IR_ZERO, IR_ZERO);
}

static inline ir_value ir_binary(struct ir *ir, enum ir_op op, ir_value a, ir_value b)
{
    return ir_emit(ir, op, a, b, IR_ZERO);
}

static inline ir_value ir_add(struct ir *ir, ir_value a, ir_value b)
{
    return ir_binary(ir, IR_ADD, a, b);
}

static inline ir_value ir_sub(struct ir *ir, ir_value a, ir_value b)
{
    return ir_binary(ir, IR_SUBTRACT, a, b);
}

static inline ir_value ir_mul(struct ir *ir, ir_value a, ir_value b)
{
    return ir_binary(ir, IR_MULTIPLY, a, b);
}

/* a.re b.re + a.im b.im, and a.re b.im - a.im b.re. */
ir_value ir_complex_dot(struct ir *ir, struct ir_complex a, struct ir_complex b);
ir_value ir_complex_cross(struct ir *ir, struct ir_complex a, struct ir_complex b);

/* |re| + |im| */
ir_value ir_complex_rough_size(struct ir *ir, struct ir_complex a);

struct ir_complex ir_complex_times_i(struct ir *ir, struct ir_complex a);
struct ir_complex ir_complex_add(struct ir *ir, struct ir_complex a, struct ir_complex b);
struct ir_complex ir_complex_sub(struct ir *ir, struct ir_complex a, struct ir_complex b);
struct ir_complex ir_complex_mul(struct ir *ir, struct ir_complex a, struct ir_complex b);
struct ir_complex ir_complex_power(struct ir *ir, struct ir_complex a, long power);

/* Returns, for each node, an equal one with no IR_GUARD behind it; release it with free(). */
ir_value *ir_drop_guards(struct ir *ir);

/* Replaces each part by its entry in `map`. */
struct ir_state ir_state_mapped(const struct ir_state *state, const ir_value *map);

/* The nodes that some outputs depend on, each after its arguments; release `values` with free(). */
struct ir_list {
    ir_value *values;
    int count;
};

struct ir_list ir_dependencies(const struct ir *ir, const ir_value *outputs, int output_count);
struct ir_list ir_complex_dependencies(const struct ir *ir, struct ir_complex outputs);
struct ir_list ir_state_dependencies(const struct ir *ir, const struct ir_state *outputs);
