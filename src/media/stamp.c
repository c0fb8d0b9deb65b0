#include "media/stamp.h"

#include "base/memory.h"

#include <libavutil/intreadwrite.h>

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* How near to either end of a file its comment lies. */
enum { REACH = 1024 };

struct ends {
    int descriptor;
    off_t size;
    size_t length; /* of each */
    char head[REACH + 1], tail[REACH];
};

static bool read_at(const struct ends *ends, off_t offset, void *bytes, size_t length)
{
    return pread(ends->descriptor, bytes, length, offset) == (ssize_t)length;
}

static bool ends_with(const struct ends *ends, const char *ending)
{
    size_t length = strlen(ending);
    return ends->length >= length &&
           memcmp(ends->tail + ends->length - length, ending, length) == 0;
}

/* Where OpenEXR's attributes end, or 0. Each is a name, a type, a length and a value. */
static size_t exr_header_end(const struct ends *ends)
{
    for (uint64_t at = 8; at < ends->length;) {
        if (!ends->head[at])
            return at + 1;
        for (int word = 0; word < 2 && at < ends->length; word++)
            at += strlen(ends->head + at) + 1;
        if (at + 4 > ends->length)
            break;
        at += 4 + (uint64_t)AV_RL32(ends->head + at);
    }
    return 0;
}

/* The header is followed by a table of the blocks' offsets, and that by the first block. A block
 * starts with its row and its length. */
static bool exr_is_whole(const struct ends *ends)
{
    uint8_t first[8], last[8], block[8];
    size_t table = exr_header_end(ends);
    return table && read_at(ends, (off_t)table, first, sizeof first) &&
           read_at(ends, (off_t)(AV_RL64(first) - sizeof last), last, sizeof last) &&
           read_at(ends, (off_t)AV_RL64(last), block, sizeof block) &&
           AV_RL64(last) + sizeof block + AV_RL32(block + 4) == (uint64_t)ends->size;
}

static bool is_whole(const struct ends *ends, const char *format)
{
    if (strcmp(format, "png") == 0)
        return ends_with(ends, "IEND\xae\x42\x60\x82");
    if (strcmp(format, "jpg") == 0)
        return ends_with(ends, "\xff\xd9");
    if (strcmp(format, "webp") == 0)
        return (off_t)AV_RL32(ends->head + 4) + 8 == ends->size;
    return strcmp(format, "exr") == 0 && exr_is_whole(ends);
}

bool stamp_is_on(const char *path, const struct still_params *params)
{
    struct ends ends = {output_is_in_place(path) ? -1 : open(path, O_RDONLY | O_CLOEXEC)};
    if (ends.descriptor < 0)
        return false;
    ends.size = lseek(ends.descriptor, 0, SEEK_END);
    ends.length = (size_t)MIN(MAX(ends.size, 0), REACH);
    size_t length = strlen(params->comment);
    bool is_on = read_at(&ends, 0, ends.head, ends.length) &&
                 read_at(&ends, ends.size - (off_t)ends.length, ends.tail, ends.length) &&
                 (memmem(ends.head, ends.length, params->comment, length) ||
                  memmem(ends.tail, ends.length, params->comment, length)) &&
                 is_whole(&ends, params->format->name);
    close(ends.descriptor);
    return is_on;
}
