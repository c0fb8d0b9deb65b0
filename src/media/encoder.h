/* Pictures in, packets out. */
#pragma once

#include "media/encoding.h"

struct encoder_params {
    const struct encoding *encoding; /* must outlive the encoder */
    /* Gets each packet, timed in frames from the encoder's first, and may take its contents. */
    bool (*deliver)(void *context, AVPacket *packet, struct error *err);
    void *context;
};

struct encoder *encoder_create(const struct encoder_params *params, struct error *err);
void encoder_destroy(struct encoder **encoder);

/* Describes the stream, for a muxer. */
const AVCodecParameters *encoder_stream(const struct encoder *encoder);

/* FFmpeg may read 16 bytes past a plane. The picture's memory is free again when this returns. */
bool encoder_write(struct encoder *encoder, const struct picture *picture, struct error *err);

/* Delivers the packets that are still held back. No picture may follow. */
bool encoder_finish(struct encoder *encoder, struct error *err);
