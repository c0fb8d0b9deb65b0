/* What a render job has been asked to make, checked and worked out. */
#pragma once

#include "job/render.h"
#include "media/encoding.h"
#include "media/muxer.h"

struct order {
    const struct job_params *params;
    const struct film *film;
    const struct output *output;
    enum output_kind kind;         /* the output's, but a numbered .webp is stills */
    bool is_segmented;             /* the output's, but not where it is written in place */
    struct part part;              /* what the output will hold */
    struct render_request request; /* for the first frame */

    /* Unused for stills and for the null output. */
    struct encoding encoding;
    struct encoder_option *options;
    struct sound *sound; /* or NULL */
};

/* Writes nothing. Warnings go to the monitor. Clear `order` whatever the result. */
bool order_make(const struct job_params *params, struct order *order, struct error *err);
void order_clear(struct order *order);

/* Each fails now where the work would fail later. Only an encoder that is being opened knows all
 * its options. Trying the output makes its folder, and leaves a pipe alone. */
bool order_try_encoder(const struct order *order, struct error *err);
bool order_try_output(const struct order *order, struct error *err);

/* True if `if_changed` was asked for, and the output is just what would be made now. */
bool order_is_unchanged(const struct order *order);

/* The film's `encoder` key, as an encoding takes it. Release it with free(). */
struct encoder_option *order_options(const struct film *film);

/* For writing the output itself; the video stream is left to fill in. */
struct muxer_params order_muxer(const struct order *order);

/* True if the file holds just these frames of this film, and is whole. */
bool order_finds_part(const struct order *order, const char *path, struct frame_range frames);
