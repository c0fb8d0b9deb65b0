/* What the baselines draw: a scene of z^2 + c, unturned, smoothly coloured by a cosine palette. */
#pragma once

#include "scene/scene.h"

/* One frame. The layout is that of the uniform block in plain_shader.comp. */
struct quadratic {
    float first_pixel[2], c[2]; /* the first pixel is the top left one */
    float palette[4][4];        /* a, b, c and d */
    float inside[4];
    float spacing, bailout_squared, density, offset;
    int32_t iterations, c_is_pixel;
};

struct scene *quadratic_load(const char *path, struct error *err);

/* Takes the formula and the colouring on trust; tools/bench compares the pictures. */
bool quadratic_at(const struct scene *scene, int64_t frame, struct quadratic *out,
                  struct error *err);
