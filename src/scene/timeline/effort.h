/* Allowances of work, which keep the time that a scene takes to load in proportion to its text.
 *
 * Work is reckoned in nanoseconds of an ordinary processor, but never timed, so that every machine
 * comes to the same result.
 */
#pragma once

#include "expr/expr.h"

#include <stdbool.h>

/* What an evaluation costs: a part that is fixed, and some products at its precision. */
struct cost {
    double fixed, products;
};

/* Of the subtree whose root is `node`. */
struct cost cost_of_expression(const struct expr *expr, int node);

struct cost cost_sum(struct cost a, struct cost b);

/* A logarithm, a sine and the like take about as long as this many products. */
enum { FUNCTION_PRODUCTS = 70 };

struct effort {
    double left;
    bool fell_short; /* something has been refused */
};

/* False if the work cannot be afforded. A NULL `effort` affords anything. */
bool effort_spend(struct effort *effort, struct cost cost, mpfr_prec_t bits);

/* Sets a share of what is left aside, and later takes back what was not spent of it. */
struct effort effort_lend(struct effort *effort, double share);
void effort_recover(struct effort *effort, const struct effort *lent);
