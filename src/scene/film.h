/* The keys that hold for a whole film. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum film_quality { FILM_DRAFT, FILM_GOOD, FILM_BEST, FILM_LOSSLESS };

struct film_option {
    const char *name, *value;
};

struct film {
    const char *title; /* or NULL */
    int width, height;
    int fps_numerator, fps_denominator; /* in lowest terms */
    int64_t frames, segment_frames;
    int antialias;
    bool adaptive;
    double motion_blur;
    int motion_samples;
    bool reuse;

    const char *codec; /* NULL: by the output's extension */
    enum film_quality quality;
    int bit_depth; /* 0: the codec's default */
    const struct film_option *encoder_options;
    size_t encoder_option_count;
    const char *audio; /* an absolute path, or NULL */
};
