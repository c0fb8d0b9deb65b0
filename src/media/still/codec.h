/* What a still format implements. Private to the still writers. */
#pragma once

#include "media/still.h"

struct still_writer {
    struct still_params params;
    struct output_file *file; /* the bytes go here, */
    struct text *bytes;       /* or else here */
    int next_row;
    void *state; /* the codec's */
};

struct still_codec {
    /* Writes `band`; the first and the last also start and end the file. */
    bool (*add)(struct still_writer *writer, const struct picture *band, struct error *err);
    /* These two may be NULL. */
    bool (*check)(const struct still_params *params, struct error *err);
    void (*release)(void *state);
};

extern const struct still_codec still_png, still_jpeg, still_webp, still_exr, still_npy;

bool still_emit(struct still_writer *writer, const void *bytes, size_t length, struct error *err);

static inline const void *band_row(const struct picture *band, int y)
{
    return band->planes[0] + (size_t)y * band->strides[0];
}

#define HOST_IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
