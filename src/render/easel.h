/* Draws one shot: picks the way from its orbits to a target's pixels, and takes it. */
#pragma once

#include "render/histogram.h"
#include "render/strip.h"

/* Everything that is kept from one shot to the next. */
struct easel {
    struct gpu *gpu;
    struct sampler *sampler;
    struct painter painter;
    struct surveyor surveyor;
    struct histogram histogram;
    struct strip strip;
    struct kept_field field;
};

void easel_init(struct easel *easel, struct gpu *gpu, struct monitor *monitor);
void easel_clear(struct easel *easel);

struct drawing {
    const struct scene *scene;
    double frame;
    const struct shot *shot;
    bool in_film; /* its neighbours will be drawn too, and no other shot with it */
};

bool easel_draw(struct easel *easel, const struct drawing *drawing, const struct target *target,
                struct error *err);
