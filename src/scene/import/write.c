/* Writes a location as a scene that is pleasant to edit. */
#include "scene/import/location.h"

#include <math.h>
#include <string.h>

enum { COLORS_A_LINE = 8 };

static void write_string(struct text *out, const char *key, const char *value)
{
    if (!value)
        return;
    text_printf(out, "  \"%s\": ", key);
    text_append_json(out, value);
    text_append(out, ",\n");
}

static void write_number(struct text *out, const char *key, double value)
{
    if (value != 0)
        text_printf(out, "  \"%s\": %.15g,\n", key, value);
}

static void write_colors(struct text *out, const struct location *location)
{
    write_string(out, "coloring", location->coloring);
    write_string(out, "curve", location->curve);
    write_number(out, "density", location->density);
    write_number(out, "offset", location->offset);
    if (location->inside)
        text_printf(out, "  \"inside\": \"#%06x\",\n", location->inside);
    for (size_t i = 0; i < location->color_count; i++) {
        const char *gap = i == 0 ? "  \"palette\": [\n    " : i % COLORS_A_LINE ? ", " : ",\n    ";
        text_printf(out, "%s\"#%06x\"", gap, location->colors[i]);
    }
    if (location->color_count)
        text_append(out, "\n  ],\n");
}

static void write_view(struct text *out, const struct location *location, const char *indent)
{
    text_printf(out, "%s\"center\": [\"%s\", \"%s\"],\n%s\"zoom\": \"%s\"\n", indent, location->re,
                location->im, indent, location->zoom);
}

/* A film's end is not shown, so the dive has to arrive one frame before it. */
static void write_dive(struct text *out, const struct location *location, int64_t frames)
{
    bool leans_left = strcmp(location->formula, "mandelbrot") == 0 && location->power == 0;
    double arrival = floor(1e9 * (double)(frames - 1) / LOCATION_FPS) / 1e9;
    text_printf(out,
                "  \"duration\": %.10g,\n"
                "  \"keyframes\": [\n"
                "    { \"time\": 0, \"center\": [%s, 0], \"zoom\": 1 },\n"
                "    {\n"
                "      \"time\": %.15g,\n",
                (double)frames / LOCATION_FPS, leans_left ? "-0.5" : "0", arrival);
    write_view(out, location, "      ");
    text_append(out, "    }\n  ]\n");
}

char *location_to_scene(const struct location *location, const char *source, int64_t dive_frames)
{
    struct text out = {0};
    text_append(&out, "{\n");
    write_string(&out, "_source", source);
    write_number(&out, "width", location->width);
    write_number(&out, "height", location->height);
    write_string(&out, "formula", location->formula);
    write_number(&out, "power", location->power);
    write_string(&out, "c", location->c);
    write_string(&out, "z0", location->z0);
    write_number(&out, "iterations", (double)location->iterations);
    write_number(&out, "bailout", location->bailout);
    write_colors(&out, location);
    write_number(&out, "rotation", location->rotation);
    if (location->flip)
        text_append(&out, "  \"flip\": true,\n");
    if (dive_frames)
        write_dive(&out, location, dive_frames);
    else
        write_view(&out, location, "  ");
    text_append(&out, "}\n");
    return text_take(&out);
}
