/* Makes a film of its shards, without encoding again. */
#pragma once

#include "base/monitor.h"

#include <stddef.h>
#include <stdint.h>

struct join_params {
    const char *const *parts; /* file names, in any order */
    size_t part_count;
    const char *output;
    const char *format; /* NULL: by the output's extension */
    struct monitor *monitor;
};

/* Gives the film's length in `frames`. A missing, repeated, truncated or foreign part is bad
 * input, and then nothing is written. The parts are left as they are. */
bool job_join(const struct join_params *params, int64_t *frames, struct error *err);
