/* The histogram of a frame's counts, made on the device (see shaders/histogram.glsl). */
#pragma once

#include "render/painter.h"
#include "render/sampler.h"

/* Starts as {0}. */
struct histogram {
    struct gpu_buffer *buffer;
    struct kept_field lattice;
    struct digest key;
};

void histogram_clear(struct histogram *histogram, struct gpu *gpu);

/* From a lattice over the whole of the plan's view, so that all tiles of a picture share it. */
bool histogram_of_view(struct histogram *histogram, struct gpu *gpu, struct sampler *sampler,
                       const struct plan *plan, struct error *err);

/* From the strip that `painting` resamples. */
bool histogram_of_strip(struct histogram *histogram, struct gpu *gpu,
                        const struct painting *painting, struct error *err);
