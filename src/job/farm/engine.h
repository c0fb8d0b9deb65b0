/* What runs the shards. An engine is handed one batch at a time: a script, and the numbers to run
 * it with. Whether a shard succeeded is judged from its file, not by the engine. */
#pragma once

#include "job/farm/process.h"

#include <stdint.h>

struct batch {
    const char *script;     /* takes the shard's number as its argument, or as Slurm's task ID */
    const char *log_folder; /* where the script appends to NUMBER.log */
    const int64_t *shards;  /* rising */
    size_t shard_count;
    const char *const *arguments; /* the user's, for the engine */
    size_t argument_count;
    struct monitor *monitor;
};

struct engine {
    const char *name;
    int64_t usual_shards; /* the most that are made unasked */

    /* Returns the engine's own state, or NULL. */
    void *(*start)(const struct batch *batch, struct error *err);
    bool (*poll)(void *state, bool *has_ended, struct error *err);
    /* Cancels whatever has not ended, and frees the state. */
    void (*finish)(void *state);
};

extern const struct engine slurm_engine, parallel_engine;

/* Whether this machine has a Slurm configuration. Asks no server. */
bool slurm_is_set_up(void);
