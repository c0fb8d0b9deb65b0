/* The reference orbits that were used last, found by their formula and point. */
#pragma once

#include "render/deep/prefetch.h"
#include "render/orbit/plan.h"

enum { KEPT_REFERENCES = 2 }; /* the two pictures of a fade */

/* Starts as {gpu, monitor}. */
struct reference_cache {
    struct gpu *gpu;
    struct monitor *monitor;
    struct reference *kept[KEPT_REFERENCES]; /* the latest first */
    struct reference_use use;                /* of the latest */
    struct prefetch prefetch;
    bool is_for_probe, has_warned;
};

void reference_cache_clear(struct reference_cache *cache);

/* The plan's reference, prepared for its view; NULL on failure. */
struct reference *reference_cache_find(struct reference_cache *cache, const struct plan *plan,
                                       struct error *err);

/* Starts on the reference of a plan that is to come after the one about to be drawn. */
void reference_cache_prefetch(struct reference_cache *cache, const struct plan *plan);

/* Binds the one that was found last, and describes the plan's view as differences from it. */
void reference_cache_bind(const struct reference_cache *cache, const struct plan *plan,
                          struct kernel *kernel);

/* Doubles the length of the one that was found last. After a failure, it must be found again. */
bool reference_cache_extend(struct reference_cache *cache, struct error *err);
