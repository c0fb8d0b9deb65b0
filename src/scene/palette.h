/* Palettes: functions from a position to a colour. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* sRGB, from 0 to 1. */
struct rgb {
    double r, g, b;
};

/* a + b cos(2 pi (c x + d)), clamped, for red, green and blue. */
struct cosine_palette {
    double a[3], b[3], c[3], d[3];
};

struct palette;

/* The coefficients; or NULL for a gradient, which repeats with period 1. */
const struct cosine_palette *palette_cosine(const struct palette *palette);

struct rgb palette_at(const struct palette *palette, double x);

/* Equal for palettes with equal contents, so that tables made from one can be kept. */
uint64_t palette_hash(const struct palette *palette);
