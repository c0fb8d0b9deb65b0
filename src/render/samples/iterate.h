/* The iterate pass: fills sample buffers with orbits of any length, in bounded dispatches. */
#pragma once

#include "render/samples/buffer.h"

struct iterate_pass;

struct iterate_pass *iterate_pass_create(struct gpu *gpu, struct monitor *monitor);
void iterate_pass_destroy(struct iterate_pass **handle);

/* Starts on the reference orbit of a later plan, which is perturbed, on another thread. */
void iterate_pass_prefetch(struct iterate_pass *iterate, const struct plan *plan);

/* Fills the buffer that sample_buffer_lay_out() has described in the plan. */
bool iterate_pass_fill(struct iterate_pass *iterate, const struct plan *plan, struct gpu_range out,
                       struct error *err);
