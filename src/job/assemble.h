/* Copies the packets of consecutive parts into one file. Segments and shards both come this way. */
#pragma once

#include "media/muxer.h"

struct piece {
    char *path;
    struct part part;
};

/* Starts as {0}. */
struct pieces {
    struct piece *items;
    size_t count, capacity;
};

/* Reads the file's record. */
bool pieces_add(struct pieces *pieces, const char *path, struct error *err);
void pieces_clear(struct pieces *pieces);

/* The pieces, in order, must hold just the frames of `file.part`. They give `file` its video and,
 * if it should have sound and has no source of it, its sound. */
bool assemble(const struct pieces *pieces, struct muxer_params file, struct error *err);
