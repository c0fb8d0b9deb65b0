/* Reads back one stream of a part. */
#pragma once

#include "base/monitor.h"
#include "media/libav.h"
#include "media/part.h"

/* A file that is truncated, or that this program did not write, is bad input. `path` must outlive
 * the reader. */
struct part_reader *part_reader_create(const char *path, enum AVMediaType type,
                                       struct monitor *monitor, struct error *err);
void part_reader_destroy(struct part_reader **reader);

/* NULL if the file has no such stream, or no such metadata. */
const AVCodecParameters *part_reader_stream(const struct part_reader *reader);
const char *part_reader_tag(const struct part_reader *reader, const char *name);

/* The next packet, which the record must promise. A video packet's pts is its frame's number in
 * the film; nothing else of what the container added is left. */
bool part_reader_next(struct part_reader *reader, AVPacket *packet, struct error *err);

/* Reads the record alone. */
bool part_read(const char *path, struct part *part, struct error *err);
