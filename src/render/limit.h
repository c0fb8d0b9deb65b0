/* How many steps a picture needs: "iterations": "auto". */
#pragma once

#include "render/sampler.h"

enum { KEPT_SURVEYS = 16 };

/* Starts as {gpu, sampler}. */
struct surveyor {
    struct gpu *gpu;
    struct sampler *sampler;
    struct gpu_buffer *counts;
    struct {
        struct digest key;
        double need;
    } kept[KEPT_SURVEYS];
    size_t survey_count;
};

void surveyor_clear(struct surveyor *surveyor);

/* A picture at `depth` that lies within 2^log2_radius of `center`. */
struct survey_params {
    const struct shot *shot;
    const struct formula *formula;
    const struct big *center;
    double log2_radius, depth;
    int64_t ceiling; /* as the picture's own plan has it, so that they share a kernel */
};

/* A limit that changes smoothly with the depth, and so never flickers. */
bool automatic_limit(struct surveyor *surveyor, const struct survey_params *params, int64_t *limit,
                     struct error *err);

/* Sets `better` to a limit that would show the picture if `limit` leaves nearly all of it inside,
 * else to 0. */
bool suggest_limit(struct surveyor *surveyor, const struct survey_params *params, int64_t limit,
                   int64_t *better, struct error *err);
