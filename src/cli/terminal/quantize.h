/* Reducing a picture to a table of colours, by cutting its colour space into boxes. */
#pragma once

#include "media/canvas.h"

enum { MOST_TABLE_COLORS = 256 };

struct indexed_picture {
    uint8_t colors[MOST_TABLE_COLORS][3];
    int color_count;
    uint8_t *indices; /* one a pixel, row after row; release it with free() */
};

void quantize(const struct picture *canvas, struct indexed_picture *result);
