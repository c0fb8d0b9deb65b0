/* Makes a frame from its shots: fades, motion blur and bloom, all summed in linear light. */
#pragma once

#include "render/bloom.h"
#include "render/easel.h"
#include "render/renderer.h"

struct composer {
    struct easel easel;
    struct monitor *monitor;
    struct shot shot;
    struct gpu_buffer *light;
    struct bloom bloom;
};

void composer_init(struct composer *composer, struct gpu *gpu, struct monitor *monitor);
void composer_clear(struct composer *composer);

/* Where the rows of a request lie in a buffer. */
struct frame_layout {
    struct area area;
    size_t offsets[3], strides[3], size;
};

struct frame_layout lay_out_request(const struct render_request *request);

/* Sets `mirror` to what is left for mirror_complete(). */
bool compose(struct composer *composer, const struct render_request *request,
             struct gpu_buffer *output, enum mirror *mirror, struct error *err);
