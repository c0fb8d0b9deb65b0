#include "job/shard.h"

#include "base/memory.h"

#include <inttypes.h>

int64_t segment_count(const struct film *film)
{
    return divide_up(film->frames, film->segment_frames);
}

struct frame_range segment_from(const struct film *film, int64_t first, int64_t last)
{
    int64_t end = (first / film->segment_frames + 1) * film->segment_frames - 1;
    return (struct frame_range){first, MIN(end, last)};
}

bool shard_range(const struct film *film, int64_t index, int64_t count, struct frame_range *range,
                 struct error *err)
{
    int64_t segments = segment_count(film);
    if (index < 1 || index > count)
        return FAIL(err, STATUS_BAD_INPUT,
                    "there is no shard %" PRId64 " of %" PRId64 ": shards count from 1", index,
                    count);
    if (count > segments)
        return FAIL(err, STATUS_BAD_INPUT,
                    "%" PRId64 " shards are more than the film's %" PRId64
                    " segment%s; use fewer shards, or a shorter `segment`",
                    count, segments, segments == 1 ? "" : "s");
    range->first = (index - 1) * segments / count * film->segment_frames;
    range->last = MIN(index * segments / count * film->segment_frames, film->frames) - 1;
    return true;
}
