/* A file for each frame. Each file says inside itself what it shows, so resuming needs no other
 * record, and any number of shards can share a folder. */
#include "base/memory.h"
#include "job/numbering.h"
#include "job/still.h"
#include "job/writer.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How near to either end of a file its comment lies. */
enum { COMMENT_REACH = 1024 };

struct stills {
    const struct order *order;
};

struct still_file {
    char *path, *stamp;
    struct still_job job;
    struct output_file *file;
};

static struct still_file still_file_for(const struct order *order, int64_t frame)
{
    const struct job_params *params = order->params;
    struct still_file still = {
        .path = numbering_found(params->output) ? numbering_apply(params->output, frame)
                                                : string_copy(params->output),
        .stamp = string_format("escapement frame %" PRId64 " of %s", frame, order->part.film),
        .job = still_job_for(params->scene, (double)frame, still_format_find(order->output->name),
                             params->monitor),
    };
    still.job.still.comment = still.stamp;
    still.job.request.may_reuse = true;
    return still;
}

static bool still_file_open(struct still_file *still, struct error *err)
{
    struct output_file_params params = {still->path, .monitor = still->job.monitor};
    still->file = output_file_create(&params, err);
    return still->file != NULL;
}

static void still_file_clear(struct still_file *still)
{
    output_file_destroy(&still->file);
    free(still->path);
    free(still->stamp);
}

/* A copy that broke off, or a power cut, can leave a file with its stamp and without its end. */
static bool ends_well(const struct still_format *format, const char *tail, size_t length)
{
    static const char *const endings[][2] = {{"png", "IEND\xae\x42\x60\x82"}, {"jpg", "\xff\xd9"}};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t size = strlen(endings[i][1]);
        if (format == still_format_find(endings[i][0]))
            return length >= size && memcmp(tail + length - size, endings[i][1], size) == 0;
    }
    return true;
}

static bool is_done(const struct still_file *still)
{
    int descriptor = output_is_in_place(still->path) ? -1 : open(still->path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char head[COMMENT_REACH], tail[COMMENT_REACH];
    off_t size = lseek(descriptor, 0, SEEK_END);
    ssize_t length = MIN(size, COMMENT_REACH);
    bool ok = length > 0 && pread(descriptor, head, length, 0) == length &&
              pread(descriptor, tail, length, size - length) == length;
    close(descriptor);
    size_t stamp_length = strlen(still->stamp);
    return ok && ends_well(still->job.still.format, tail, length) &&
           (memmem(head, length, still->stamp, stamp_length) ||
            memmem(tail, length, still->stamp, stamp_length));
}

static void *create(const struct order *order, struct backlog *backlog, struct error *err)
{
    bool ok = true;
    for (int64_t frame = order->part.frames.first; ok && frame <= order->part.frames.last;
         frame++) {
        struct still_file still = still_file_for(order, frame);
        if (order->params->fresh || !is_done(&still)) {
            /* Trying the first shows whether the folder can be written. */
            ok = backlog->count || output_is_in_place(still.path) || still_file_open(&still, err);
            backlog_add(backlog, (struct frame_range){frame, frame});
        }
        still_file_clear(&still);
        ok = ok && monitor_may_continue(order->params->monitor, err);
    }
    if (!ok)
        return NULL;
    struct stills *stills = NEW(struct stills, 1);
    stills->order = order;
    return stills;
}

static bool write_frame(void *writer, int64_t frame, const struct picture *picture,
                        struct error *err)
{
    const struct stills *stills = writer;
    struct still_file still = still_file_for(stills->order, frame);
    bool ok =
        still_file_open(&still, err) && still_save(&still.job.still, picture, still.file, err);
    still_file_clear(&still);
    return ok;
}

static bool draw_frame(void *writer, int64_t frame, struct renderer *renderer, struct error *err)
{
    const struct stills *stills = writer;
    struct still_file still = still_file_for(stills->order, frame);
    bool ok = still_file_open(&still, err) && still_job_run(&still.job, renderer, still.file, err);
    still_file_clear(&still);
    return ok;
}

/* Compressing a still takes longer than drawing it, so every slot that can be spared has a thread.
 */
const struct writer_kind stills_writer = {create, write_frame, .destroy = free,
                                          .threads = RENDER_SLOTS - 1};
const struct writer_kind posters_writer = {create, .draw = draw_frame, .destroy = free};
