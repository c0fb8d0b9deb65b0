/* Runs paint.comp: from a source of samples, through the shot's colours, to a target. */
#pragma once

#include "base/picture.h"
#include "render/colors.h"

enum source {
    SOURCE_ORBITS, /* iterated on the spot; see painter_can_iterate() */
    SOURCE_FIELD,
    SOURCE_STRIP,
    SOURCE_LIGHT,
};

/* A band of the output's planes, or of the light buffer. */
struct target {
    bool is_light;
    struct pixel_format format;
    struct gpu_range planes[3];
    struct paint_params
        params; /* with the frame's size, the band's layout and the layer's weight */
    struct area band;
    enum mirror *mirror; /* for a whole frame: receives what is left to mirror_complete() */
};

struct painting {
    enum source source;
    const struct plan *plan;              /* NULL for SOURCE_LIGHT */
    struct gpu_buffer *samples;           /* the field, strip or light */
    struct gpu_buffer *histogram, *bloom; /* or NULL */
    const struct bloom_params *bloom_params;
    struct area area, hole;
};

/* Starts as {gpu, monitor}. */
struct painter {
    struct gpu *gpu;
    struct monitor *monitor;
    struct gradients gradients;
};

void painter_clear(struct painter *painter);

/* True if the plan's orbits are short enough for one kernel to iterate, colour and pack them. */
bool painter_can_iterate(const struct plan *plan);

bool painter_paint(struct painter *painter, const struct painting *painting,
                   const struct target *target, struct error *err);
