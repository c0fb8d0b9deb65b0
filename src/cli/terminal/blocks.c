/* Two pixels to a character: an upper half block, coloured in front and behind. */
#include "base/memory.h"
#include "cli/terminal/terminal.h"

#include <stdlib.h>

enum { FOREGROUND = 38, BACKGROUND = 48, FIRST_OF_CUBE = 16, FIRST_GREY = 232, GREYS = 24 };

static const int cube_levels[] = {0, 95, 135, 175, 215, 255};

static int nearest_cube_step(int value)
{
    int best = 0;
    for (int step = 1; step < (int)COUNT_OF(cube_levels); step++) {
        if (abs(cube_levels[step] - value) < abs(cube_levels[best] - value))
            best = step;
    }
    return best;
}

/* Of xterm's 256 colours, those that no theme changes: a 6x6x6 cube, then greys from 8 by tens. */
static int nearest_indexed(const uint8_t rgb[3])
{
    int grey = MIN(MAX(((rgb[0] + rgb[1] + rgb[2]) / 3 - 3) / 10, 0), GREYS - 1);
    int cube = 0, cube_error = 0, grey_error = 0;
    for (int channel = 0; channel < 3; channel++) {
        int step = nearest_cube_step(rgb[channel]);
        int from_cube = cube_levels[step] - rgb[channel], from_grey = 8 + 10 * grey - rgb[channel];
        cube = cube * 6 + step;
        cube_error += from_cube * from_cube;
        grey_error += from_grey * from_grey;
    }
    return grey_error < cube_error ? FIRST_GREY + grey : FIRST_OF_CUBE + cube;
}

static void set_color(int side, const uint8_t rgb[3], bool in_true_color, struct text *out)
{
    if (in_true_color)
        text_printf(out, "\033[%d;2;%d;%d;%dm", side, rgb[0], rgb[1], rgb[2]);
    else
        text_printf(out, "\033[%d;5;%dm", side, nearest_indexed(rgb));
}

void blocks_encode(const struct picture *canvas, bool in_true_color, struct text *out)
{
    for (int y = 0; y < canvas->height; y += 2) {
        for (int x = 0; x < canvas->width; x++) {
            set_color(FOREGROUND, canvas_pixel(canvas, x, y), in_true_color, out);
            if (y + 1 < canvas->height)
                set_color(BACKGROUND, canvas_pixel(canvas, x, y + 1), in_true_color, out);
            text_append(out, "▀");
        }
        text_append(out, "\033[0m\n");
    }
}
