/* Packets to a file. The bytes depend on the packets and on these parameters alone, so a film is
 * the same whether it comes from segments or from shards. */
#pragma once

#include "base/monitor.h"
#include "media/libav.h"
#include "media/output.h"
#include "media/part.h"

/* The muxer asks for the packets that the part should hold, in order, and times them itself. */
struct sound_source {
    const AVCodecParameters *stream;
    bool (*next)(void *context, AVPacket *packet, struct error *err);
    void *context;
};

struct muxer_params {
    const struct output *output;
    const char *path;
    struct monitor *monitor;
    struct part part; /* its delay is taken from the first packet */
    const AVCodecParameters *video;
    struct sound_source sound; /* used if the part has channels */
    const char *title, *scene; /* or NULL */
    bool is_temporary;         /* no player will see it, so its index may stay at the end */
};

struct muxer *muxer_create(const struct muxer_params *params, struct error *err);
void muxer_destroy(struct muxer **muxer);

/* Takes the contents of a video packet, timed in frames from the part's first. */
bool muxer_write(struct muxer *muxer, AVPacket *packet, struct error *err);

/* Only now does the file appear under its name. */
bool muxer_finish(struct muxer *muxer, struct error *err);
