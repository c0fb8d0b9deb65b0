/* Iterates orbits of any length into a field (see shaders/field.glsl), in bounded dispatches. */
#pragma once

#include "render/plan.h"

struct sampler;

struct sampler *sampler_create(struct gpu *gpu, struct monitor *monitor);
void sampler_destroy(struct sampler **handle);

/* Lays out a field over `area`, whose left and top are even, and returns its size in bytes. */
size_t field_lay_out(const struct plan *plan, struct area area, struct field_params *field);

/* Fills the field that plan->params.field describes. */
bool sampler_fill(struct sampler *sampler, const struct plan *plan, struct gpu_range out,
                  struct error *err);

/* A field that is computed again only when what it should hold changes. */
struct kept_field {
    struct gpu_buffer *buffer;
    struct digest key;
};

/* Makes `field` hold `area`, and sets plan->params.field to describe it. */
bool sampler_keep(struct sampler *sampler, struct plan *plan, struct area area,
                  struct kept_field *field, struct error *err);
