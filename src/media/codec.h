/* The codecs that a scene can name, and how each encoder is best driven. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum quality { QUALITY_DRAFT, QUALITY_GOOD, QUALITY_BEST, QUALITY_LOSSLESS, QUALITY_COUNT };

struct codec {
    const char *name, *summary;
    const char *encoders[3]; /* FFmpeg's names, best first; NULL ends the list */
};

extern const struct codec codecs[];
extern const size_t codec_count;

/* NULL if `name` is not in the table. */
const struct codec *codec_find(const char *name);

/* The first of the codec's encoders that this FFmpeg has, or NULL. */
const char *codec_encoder(const struct codec *codec);

enum { NARROW_WIDTH = 64, PINNED_THREADS = 4 };

/* Options are "name=value" with spaces between. */
struct recipe {
    const char *encoder;
    const char *options;
    const char *qualities[QUALITY_COUNT]; /* NULL: it cannot give that quality */
    const char *presets; /* between commas, for an encoder that would not explain a wrong one */
    const char *narrow;  /* added for pictures no wider than NARROW_WIDTH */
    const char *pinned;  /* makes its bytes independent of the machine */
    const char *pixels;  /* the format that it is handed, where the nearest to 4:2:0 will not do */
    bool allows_odd_size;
    bool keeps_no_frames;      /* it has finished with a frame's memory when it asks for the next */
    bool must_run_out;         /* closing it hangs unless it has finished a stream */
    int least_side, most_side; /* 0: no limit of its own */
};

/* NULL for an encoder that is run with general settings. */
const struct recipe *recipe_find(const char *encoder);
