/* What can be told about a formula without iterating it. */
#pragma once

#include "expr/circuit.h"

/* The p for which |f| grows like |z|^p; infinite if it grows faster than any power. */
double degree_of(const struct circuit *circuit, struct wires f);

/* The highest finite degree of any value on the way to `f`. */
double peak_degree_of(const struct circuit *circuit, struct wires f);

/* If `f` is a whole power of z, conj(z) or fold(z) plus the pixel or a constant, finds that. */
bool is_power_plus(struct circuit *circuit, struct wires f, struct wires *addend);

/* True if the pixel enters `f` only as a term of its own. */
bool is_additive_in_pixel(struct circuit *circuit, struct wires f);

enum mirror {
    MIRROR_NONE,
    MIRROR_ROWS,  /* pixel to conj(pixel) */
    MIRROR_POINT, /* pixel to -pixel */
};

/* True if |z| is the same for a pixel and its mirror image, at every step. */
bool is_symmetric(const struct circuit *circuit, struct wires start, struct wires step,
                  enum mirror mirror);

/* Roughly the machine operations in one evaluation. */
int cost_of(const struct circuit *circuit, struct wires f);
