#include "job/assemble.h"

#include "base/memory.h"
#include "base/text.h"
#include "media/encoding.h"
#include "media/part_reader.h"

#include <stdlib.h>
#include <string.h>

bool pieces_add(struct pieces *pieces, const char *path, struct error *err)
{
    struct part part;
    if (!part_read(path, &part, err))
        return false;
    RESERVE(pieces->items, pieces->capacity, pieces->count + 1);
    pieces->items[pieces->count++] = (struct piece){string_copy(path), part};
    return true;
}

void pieces_clear(struct pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++)
        free(pieces->items[i].path);
    free(pieces->items);
    *pieces = (struct pieces){0};
}

/* One kind of stream, read through all the pieces with one file open at a time. */
struct track {
    const struct pieces *pieces;
    enum AVMediaType type;
    struct monitor *monitor;
    AVCodecParameters *stream; /* the first piece's */
    size_t opened;             /* how many pieces have been */
    struct part_reader *reader;
    int64_t packets_left; /* in that one */
};

static bool same_header(const AVCodecParameters *a, const AVCodecParameters *b)
{
    return a->codec_id == b->codec_id && a->width == b->width && a->height == b->height &&
           a->extradata_size == b->extradata_size &&
           (!a->extradata_size || memcmp(a->extradata, b->extradata, a->extradata_size) == 0);
}

/* Opens the next piece that has packets of this kind. */
static bool track_advance(struct track *track, struct error *err)
{
    const struct piece *piece = NULL;
    while (track->packets_left <= 0) {
        if (track->opened == track->pieces->count)
            return FAIL(err, STATUS_BAD_INPUT, "the parts end before the film does");
        piece = &track->pieces->items[track->opened++];
        track->packets_left =
            range_length(track->type == AVMEDIA_TYPE_VIDEO ? piece->part.frames
                                                           : part_sound_packets(&piece->part));
    }
    if (!piece)
        return true;
    part_reader_destroy(&track->reader);
    track->reader = part_reader_create(piece->path, track->type, track->monitor, err);
    if (!track->reader)
        return false;
    const AVCodecParameters *stream = part_reader_stream(track->reader);
    const char *kind = av_get_media_type_string(track->type);
    if (!stream)
        return FAIL(err, STATUS_BAD_INPUT, "the part %s has lost its %s", piece->path, kind);
    if (!track->stream) {
        track->stream = libav_need(avcodec_parameters_alloc());
        libav_must(avcodec_parameters_copy(track->stream, stream));
    }
    return same_header(track->stream, stream) ||
           FAIL(err, STATUS_BAD_INPUT,
                "the %s of %s is not encoded like that of %s; make all parts with the same build",
                kind, piece->path, track->pieces->items[0].path);
}

static bool track_next(void *context, AVPacket *packet, struct error *err)
{
    struct track *track = context;
    if (!track_advance(track, err))
        return false;
    track->packets_left--;
    return part_reader_next(track->reader, packet, err);
}

static void track_clear(struct track *track)
{
    part_reader_destroy(&track->reader);
    avcodec_parameters_free(&track->stream);
}

/* Reads the first header, which the output must be able to hold. */
static bool track_begin(struct track *track, const struct output *output, struct error *err)
{
    return track_advance(track, err) &&
           (output_holds(output, track->stream->codec_id) ||
            FAIL(err, STATUS_BAD_INPUT,
                 ".%s cannot hold the %s of %s; give the output the parts' own extension",
                 output->name, avcodec_get_name(track->stream->codec_id),
                 track->pieces->items[0].path));
}

/* Decoding times are made anew: one frame apart throughout, and early enough for every piece. */
static bool copy_video(struct track *video, struct frame_range frames, struct muxer *muxer,
                       struct error *err)
{
    int64_t delay = 0;
    for (size_t i = 0; i < video->pieces->count; i++)
        delay = MAX(delay, video->pieces->items[i].part.delay);
    AVPacket *packet = libav_need(av_packet_alloc());
    bool ok = true;
    for (int64_t index = 0; ok && index < range_length(frames); index++) {
        if (!(ok = track_next(video, packet, err)))
            break;
        packet->pts -= frames.first;
        packet->dts = index - delay;
        ok = packet->pts >= packet->dts
                 ? muxer_write(muxer, packet, err)
                 : FAIL(err, STATUS_BAD_INPUT, "the part %s has frames out of order",
                        video->pieces->items[video->opened - 1].path);
    }
    av_packet_free(&packet);
    return ok;
}

bool assemble(const struct pieces *pieces, struct muxer_params file, struct error *err)
{
    struct track video = {pieces, AVMEDIA_TYPE_VIDEO, file.monitor};
    struct track sound = {pieces, AVMEDIA_TYPE_AUDIO, file.monitor};
    bool ok = track_begin(&video, file.output, err);
    file.video = video.stream;
    if (ok && file.part.channels && !file.sound.stream) {
        ok = track_begin(&sound, file.output, err);
        file.sound = (struct sound_source){sound.stream, track_next, &sound};
    }
    struct muxer *muxer = ok ? muxer_create(&file, err) : NULL;
    ok = muxer && copy_video(&video, file.part.frames, muxer, err) && muxer_finish(muxer, err);
    muxer_destroy(&muxer);
    track_clear(&video);
    track_clear(&sound);
    return ok;
}
