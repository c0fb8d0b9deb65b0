/* A run of frames. */
#pragma once

#include <stdint.h>

/* Frames count from 0, and both ends are included. */
struct frame_range {
    int64_t first, last;
};

static inline int64_t range_length(struct frame_range range)
{
    return range.last - range.first + 1;
}
