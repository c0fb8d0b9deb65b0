/* From a tree to a circuit. */
#pragma once

#include "expr/circuit.h"
#include "expr/expr.h"

struct lowering {
    struct circuit *circuit;
    const struct expr_values *values; /* for whatever is the same at every pixel and step */
    bool c_is_pixel;
    mpfr_prec_t bits;
    bool conformal; /* cleared by any fold, conjugate or other function with no complex slope */
};

struct wires lower(struct lowering *lowering, const struct expr *expr);
