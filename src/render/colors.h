/* A shot's colours, as shaders/color.glsl takes them. */
#pragma once

#include "render/plan.h"

void colors_define(const struct plan *plan, struct text *defines);
void colors_describe(const struct shot *shot, struct color_params *color);

enum { KEPT_GRADIENTS = 4 };

/* Gradients sampled into tables on the device. Starts as {0}. */
struct gradients {
    struct {
        struct gpu_buffer *table;
        uint64_t hash;
    } kept[KEPT_GRADIENTS];
    size_t made;
};

void gradients_clear(struct gradients *gradients, struct gpu *gpu);
bool gradients_find(struct gradients *gradients, struct gpu *gpu, const struct palette *palette,
                    struct gpu_buffer **table, struct error *err);
