/* Kernels: compiled from GLSL, and kept while they are in use. */
#pragma once

#include "gpu/queue.h"

#include <xxhash.h>

struct gpu_kernel {
    XXH128_hash_t hash;  /* of its key */
    VkPipeline pipeline; /* null while this entry is free */
    uint64_t last_used;  /* the set's `uses` at that time */
};

/* When it is full, the least recently used kernel makes way. */
struct kernel_set {
    struct gpu_kernel entries[GPU_KERNELS_KEPT + 1];
    uint64_t uses;
};

struct gpu_kernel *kernel_set_add(struct kernel_set *set, struct queue *queue, const char *key,
                                  const char *source, struct error *err);
struct gpu_kernel *kernel_set_find(struct kernel_set *set, const char *key);
