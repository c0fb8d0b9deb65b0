/* DEC's sixel graphics: strips six pixels high, each printed once for every colour in it. */
#include "base/memory.h"
#include "cli/terminal/quantize.h"
#include "cli/terminal/terminal.h"

#include <stdlib.h>

enum { STRIP_ROWS = 6, EMPTY_SIXEL = '?', SHORTEST_REPEAT = 4 };

static int percent(uint8_t level)
{
    return (level * 100 + 127) / 255;
}

/* Each of `columns` has a bit for each row that takes the colour. */
static void print_color(int color, const uint8_t *columns, int width, struct text *out)
{
    while (width > 0 && !columns[width - 1])
        width--;
    if (width == 0)
        return;
    text_printf(out, "#%d", color);
    for (int x = 0, run; x < width; x += run) {
        char sixel = (char)(EMPTY_SIXEL + columns[x]);
        run = 1;
        while (x + run < width && columns[x + run] == columns[x])
            run++;
        if (run >= SHORTEST_REPEAT)
            text_printf(out, "!%d", run);
        else
            run = 1;
        text_append_bytes(out, &sixel, 1);
    }
    text_append(out, "$");
}

static void print_strip(const struct indexed_picture *picture, struct area strip, struct text *out)
{
    size_t width = (size_t)strip.width;
    uint8_t *columns = NEW(uint8_t, width * MOST_TABLE_COLORS);
    const uint8_t *index = picture->indices + (size_t)strip.y * width;
    for (int row = 0; row < strip.height; row++) {
        for (size_t x = 0; x < width; x++)
            columns[*index++ * width + x] |= 1 << row;
    }
    for (int color = 0; color < picture->color_count; color++)
        print_color(color, columns + (size_t)color * width, strip.width, out);
    free(columns);
}

void sixel_encode(const struct picture *canvas, struct text *out)
{
    struct indexed_picture picture;
    quantize(canvas, &picture);
    /* Square pixels; those of the last strip that lie past the picture are left alone. */
    text_printf(out, "\033P0;1q\"1;1;%d;%d", canvas->width, canvas->height);
    for (int color = 0; color < picture.color_count; color++) {
        const uint8_t *rgb = picture.colors[color];
        text_printf(out, "#%d;2;%d;%d;%d", color, percent(rgb[0]), percent(rgb[1]),
                    percent(rgb[2]));
    }
    for (int y = 0; y < canvas->height; y += STRIP_ROWS) {
        text_append(out, y ? "-" : "");
        struct area strip = {0, y, canvas->width, MIN(STRIP_ROWS, canvas->height - y)};
        print_strip(&picture, strip, out);
    }
    text_append(out, "\033\\\n");
    free(picture.indices);
}
