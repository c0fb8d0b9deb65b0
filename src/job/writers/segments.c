/* Encodes each segment into a file of its own, which survives whatever ends the run, and at last
 * copies them all into the output. */
#include "base/memory.h"
#include "base/text.h"
#include "job/assemble.h"
#include "job/shard.h"
#include "job/workspace.h"
#include "job/writer.h"
#include "media/recording.h"

#include <inttypes.h>
#include <stdlib.h>

struct segments {
    const struct order *order;
    struct workspace *workspace;
    bool is_swept;
    /* The segment under way. */
    struct recording *recording;
    struct frame_range frames;
    char *path;
};

static struct frame_range segment_at(const struct segments *segments, int64_t first)
{
    return segment_from(segments->order->film, first, segments->order->part.frames.last);
}

static char *segment_path(const struct segments *segments, struct frame_range frames)
{
    return string_format("%s/%s.%" PRId64 "-%" PRId64, workspace_path(segments->workspace),
                         segments->order->part.film, frames.first, frames.last);
}

static bool begin_segment(struct segments *segments, int64_t first, struct error *err)
{
    const struct order *order = segments->order;
    segments->frames = segment_at(segments, first);
    free(segments->path);
    segments->path = segment_path(segments, segments->frames);
    struct muxer_params file = {
        .output = order->output,
        .path = segments->path,
        .monitor = order->params->monitor,
        .part = order->part,
        .is_temporary = true,
    };
    file.part.frames = segments->frames;
    file.part.channels = 0;
    segments->recording = recording_create(&order->encoding, file, err);
    return segments->recording != NULL;
}

static bool list_missing(const struct segments *segments, struct backlog *backlog,
                         struct error *err)
{
    const struct order *order = segments->order;
    for (int64_t first = order->part.frames.first; first <= order->part.frames.last;) {
        if (!monitor_may_continue(order->params->monitor, err))
            return false;
        struct frame_range frames = segment_at(segments, first);
        char *path = segment_path(segments, frames);
        if (!order_finds_part(order, path, frames))
            backlog_add(backlog, frames);
        free(path);
        first = frames.last + 1;
    }
    return true;
}

static void destroy(void *writer)
{
    struct segments *segments = writer;
    recording_destroy(&segments->recording);
    workspace_destroy(&segments->workspace);
    free(segments->path);
    free(segments);
}

static void *create(const struct order *order, struct backlog *backlog, struct error *err)
{
    const struct job_params *params = order->params;
    struct segments *segments = NEW(struct segments, 1);
    segments->order = order;
    if (order_try_output(order, err))
        segments->workspace = workspace_create(params->output, err);
    if (segments->workspace)
        workspace_sweep(segments->workspace, params->fresh ? NULL : "");
    if (!segments->workspace || !list_missing(segments, backlog, err) ||
        (backlog->count && !begin_segment(segments, backlog->ranges[0].first, err))) {
        destroy(segments);
        return NULL;
    }
    return segments;
}

static bool write_frame(void *writer, int64_t frame, const struct picture *picture,
                        struct error *err)
{
    struct segments *segments = writer;
    if (!segments->recording && !begin_segment(segments, frame, err))
        return false;
    if (!recording_write(segments->recording, picture, err))
        return false;
    if (frame < segments->frames.last)
        return true;
    bool ok = recording_finish(segments->recording, err);
    recording_destroy(&segments->recording);
    /* Another film's segments stay until now, so that a slip in the scene does not cost them. */
    if (ok && !segments->is_swept)
        workspace_sweep(segments->workspace, segments->order->part.film);
    segments->is_swept = true;
    return ok;
}

static bool finish(void *writer, struct error *err)
{
    struct segments *segments = writer;
    const struct order *order = segments->order;
    struct pieces pieces = {0};
    bool ok = true;
    for (int64_t first = order->part.frames.first; ok && first <= order->part.frames.last;) {
        struct frame_range frames = segment_at(segments, first);
        char *path = segment_path(segments, frames);
        ok = monitor_may_continue(order->params->monitor, err) && pieces_add(&pieces, path, err);
        free(path);
        first = frames.last + 1;
    }
    ok = ok && assemble(&pieces, order_muxer(order), err);
    pieces_clear(&pieces);
    if (ok)
        workspace_sweep(segments->workspace, NULL);
    else if (err->status == STATUS_BAD_INPUT)
        error_prefix(err, "the finished segments cannot be joined (--fresh discards them): ");
    return ok;
}

const struct writer_kind segments_writer = {create, write_frame, .finish = finish,
                                            .destroy = destroy, .threads = 1};
