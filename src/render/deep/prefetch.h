/* Computes a reference orbit on a thread of its own, while the frame before it is being drawn. */
#pragma once

#include "render/deep/reference.h"

#include <pthread.h>

/* Starts as {0}. */
struct prefetch {
    struct reference *reference; /* NULL while there is none; only its `key` may be read */
    struct reference_use use;
    struct monitor monitor;
    pthread_t thread;
    bool has_thread;
};

/* Takes over `reference`, and starts on what a view with this use is sure to need. */
void prefetch_start(struct prefetch *prefetch, struct reference *reference,
                    struct reference_use use);

/* Stops at once, and hands the reference back as far as it has come; NULL if there is none. */
struct reference *prefetch_take(struct prefetch *prefetch);
