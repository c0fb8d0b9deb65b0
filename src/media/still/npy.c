/* NumPy's array format, version 1.0. */
#include "media/still/codec.h"

#include <stdio.h>

enum { HEADER_BYTES = 128, PREFIX_BYTES = 10 };

static bool write_header(struct still_writer *writer, struct error *err)
{
    char fields[HEADER_BYTES];
    snprintf(fields, sizeof fields, "{'descr': '%cf8', 'fortran_order': False, 'shape': (%d, %d)}",
             HOST_IS_LITTLE_ENDIAN ? '<' : '>', writer->params.height, writer->params.width);
    const char prefix[PREFIX_BYTES] = {
        '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_BYTES - PREFIX_BYTES, 0};
    struct text header = {0};
    text_append_bytes(&header, prefix, sizeof prefix);
    text_printf(&header, "%-*s\n", HEADER_BYTES - PREFIX_BYTES - 1, fields);
    bool ok = still_emit(writer, header.data, header.length, err);
    text_free(&header);
    return ok;
}

static bool add(struct still_writer *writer, const struct picture *band, struct error *err)
{
    bool ok = band->top > 0 || write_header(writer, err);
    for (int y = 0; ok && y < band->height; y++)
        ok = still_emit(writer, band_row(band, y), (size_t)band->width * sizeof(double), err);
    return ok;
}

const struct still_codec still_npy = {.add = add};
