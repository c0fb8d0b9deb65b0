#include "cli/terminal/quantize.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Colours that agree in their top six bits are counted together. */
enum { CELL_BITS = 6, CELL_COUNT = 1 << 3 * CELL_BITS };

struct cell {
    uint32_t id, pixels;
    uint8_t rgb[3];
};

/* A run of cells that will share a colour. */
struct box {
    struct cell *cells;
    size_t count;
    double mean[3];
    int widest;    /* the channel that varies most, */
    double spread; /* and its sum of squared errors */
};

static uint32_t cell_id(const uint8_t rgb[3])
{
    uint32_t id = 0;
    for (int channel = 0; channel < 3; channel++)
        id = id << CELL_BITS | rgb[channel] >> (8 - CELL_BITS);
    return id;
}

/* Moves the cells that the picture uses to the front, and returns how many they are. */
static size_t count_colors(const struct picture *canvas, struct cell *cells)
{
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++) {
            const uint8_t *rgb = canvas_pixel(canvas, x, y);
            uint32_t id = cell_id(rgb);
            cells[id] = (struct cell){id, cells[id].pixels + 1, {rgb[0], rgb[1], rgb[2]}};
        }
    }
    size_t used = 0;
    for (size_t id = 0; id < CELL_COUNT; id++) {
        if (cells[id].pixels)
            cells[used++] = cells[id];
    }
    return used;
}

static struct box box_of(struct cell *cells, size_t count)
{
    struct box box = {.cells = cells, .count = count};
    for (int channel = 0; channel < 3; channel++) {
        double pixels = 0, sum = 0, squares = 0;
        for (const struct cell *cell = cells; cell < cells + count; cell++) {
            double value = cell->rgb[channel];
            pixels += cell->pixels;
            sum += value * cell->pixels;
            squares += value * value * cell->pixels;
        }
        box.mean[channel] = sum / pixels;
        double spread = squares - sum * box.mean[channel];
        if (count > 1 && spread > box.spread) {
            box.spread = spread;
            box.widest = channel;
        }
    }
    return box;
}

/* Cuts `box` at the mean of its widest channel, and returns the upper part. */
static struct box split(struct box *box)
{
    struct cell *cells = box->cells;
    size_t count = box->count, lower = 0;
    for (size_t i = 0; i < count; i++) {
        if (cells[i].rgb[box->widest] < box->mean[box->widest]) {
            struct cell moved = cells[i];
            cells[i] = cells[lower];
            cells[lower++] = moved;
        }
    }
    *box = box_of(cells, lower);
    return box_of(cells + lower, count - lower);
}

static int cut_into_boxes(struct cell *cells, size_t used, struct box boxes[MOST_TABLE_COLORS])
{
    boxes[0] = box_of(cells, used);
    for (int count = 1;; count++) {
        struct box *worst = boxes;
        for (int i = 1; i < count; i++)
            worst = boxes[i].spread > worst->spread ? &boxes[i] : worst;
        if (count == MOST_TABLE_COLORS || worst->spread <= 0)
            return count;
        boxes[count] = split(worst);
    }
}

void quantize(const struct picture *canvas, struct indexed_picture *result)
{
    struct cell *cells = NEW(struct cell, CELL_COUNT);
    struct box boxes[MOST_TABLE_COLORS];
    result->color_count = cut_into_boxes(cells, count_colors(canvas, cells), boxes);

    uint8_t *index_of_cell = NEW(uint8_t, CELL_COUNT);
    for (int index = 0; index < result->color_count; index++) {
        for (int channel = 0; channel < 3; channel++)
            result->colors[index][channel] = (uint8_t)lround(boxes[index].mean[channel]);
        for (size_t i = 0; i < boxes[index].count; i++)
            index_of_cell[boxes[index].cells[i].id] = (uint8_t)index;
    }
    uint8_t *next = result->indices = NEW(uint8_t, (size_t)canvas->width * (size_t)canvas->height);
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++)
            *next++ = index_of_cell[cell_id(canvas_pixel(canvas, x, y))];
    }
    free(index_of_cell);
    free(cells);
}
