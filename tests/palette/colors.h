#pragma once

#include "scene/palette.h"
#include "support/unit.h"

#define assert_color(actual, red, green, blue) \
    do {                                       \
        struct rgb color_ = (actual);          \
        assert_near(color_.r, red, 1e-9);      \
        assert_near(color_.g, green, 1e-9);    \
        assert_near(color_.b, blue, 1e-9);     \
    } while (0)

/* Samples a palette and destroys it. */
static inline struct rgb sample(struct palette *palette, double x)
{
    assert_non_null(palette);
    struct rgb color = palette_at(palette, x);
    palette_destroy(&palette);
    return color;
}
