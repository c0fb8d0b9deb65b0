/* A shot: every picture key resolved at one instant. */
#pragma once

#include "expr/expr.h"
#include "scene/palette.h"

enum coloring {
    COLORING_SMOOTH,
    COLORING_BANDED,
    COLORING_HISTOGRAM,
    COLORING_TRAP,
    COLORING_ROOT
};
enum curve { CURVE_LINEAR, CURVE_SQRT, CURVE_LOG };

enum { ITERATIONS_AUTO = 0, MOST_ITERATIONS = 2000000000 };

/* Pointers are into the scene. Names and defaults are resolved: `formula`, `z0` and `trap` are
 * always expressions. */
struct shot {
    double time;

    /* What those expressions can name: time, depth, power, vars, and c unless it is the pixel. */
    struct expr_values values;
    const struct expr *formula, *z0, *trap;
    double power;
    bool c_is_pixel;

    struct big center; /* with shot_precision(depth) bits, as `zoom` and `values` have */
    mpfr_t zoom;
    double depth; /* log10 of the zoom */
    double rotation;
    bool flip;

    int64_t iterations; /* or ITERATIONS_AUTO */
    double bailout;

    enum coloring coloring;
    const struct palette *palette;
    double density, offset;
    enum curve curve;
    struct rgb inside;
    bool inside_is_trap;
    double falloff, outline, glow;
    struct rgb glow_color;
    double bloom, bloom_radius;

    /* How the scene spells what is resolved above. The names are NULL for typed expressions. */
    const char *formula_name, *trap_name;
    const char *palette_json;
};

/* An empty shot, which scene_shot() can fill any number of times. */
void shot_init(struct shot *shot);
void shot_clear(struct shot *shot);

/* Bits that resolve every pixel at `depth` with at least 96 to spare. It rises in coarse steps,
 * so that the frames of a zoom can share a reference orbit. */
mpfr_prec_t shot_precision(double depth);

/* Its `iterations`; ITERATIONS_AUTO only where the renderer has to find them. */
int64_t shot_known_iterations(const struct shot *shot);

/* 256 (1 + max(depth, 0)), rounded: "auto" up to zoom 1000, and its floor beyond. */
int64_t shot_base_iterations(double depth);
