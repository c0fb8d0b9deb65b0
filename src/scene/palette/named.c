/* The built-in palettes. */
#include "scene/palette.h"

#include "base/memory.h"
#include "scene/json.h"

#include <math.h>

#define ALL(value)          \
    {                       \
        value, value, value \
    }
#define STOPS(list) .stops = (list), .stop_count = COUNT_OF(list)
#define TURNS(radians) ((radians) / (2 * M_PI))

static const struct palette_stop grayscale[] = {{0, {0, 0, 0}}, {1, {1, 1, 1}}};
static const struct palette_stop hue[] = {
    {0 / 6.0, {1, 0, 0}}, {1 / 6.0, {1, 1, 0}}, {2 / 6.0, {0, 1, 0}},
    {3 / 6.0, {0, 1, 1}}, {4 / 6.0, {0, 0, 1}}, {5 / 6.0, {1, 0, 1}},
};

/* The cosine form is Inigo Quilez's. */
static const struct named_palette {
    const char *name;
    struct cosine_palette cosine;
    const struct palette_stop *stops;
    size_t stop_count;
} named[] = {
    {"ocean", {ALL(0.5), ALL(0.5), ALL(1), {0.5, 0.6, 0.7}}},
    {"rainbow", {ALL(0.5), ALL(0.5), ALL(1), {0, 0.33, 0.67}}},
    {"dusk", {ALL(0.5), ALL(0.5), {1, 0.7, 0.4}, {0, 0.15, 0.2}}},
    {"ember", {ALL(0.5), ALL(0.5), {1, 0.4, 0.2}, {0, 0.05, 0.1}}},
    {"candy", {ALL(0.5), ALL(0.5), {2, 1, 0}, {0.5, 0.2, 0.25}}},
    {"copper", {ALL(0.5), ALL(0.5), ALL(1), {0.3, 0.2, 0.2}}},
    {"tide", {ALL(0.5), ALL(0.5), ALL(1), {0, 0.1, 0.2}}},
    {"sand", {ALL(0.6), ALL(0.4), ALL(1), {TURNS(0.9), TURNS(0.3), TURNS(0.2)}}},
    {"grayscale", STOPS(grayscale)},
    {"hue", STOPS(hue)},
};

struct palette *palette_from_name(const char *name)
{
    for (const struct named_palette *row = named; row < named + COUNT_OF(named); row++) {
        if (json_names_match(name, row->name))
            return row->stops ? palette_from_stops(row->stops, row->stop_count)
                              : palette_from_cosine(&row->cosine);
    }
    return NULL;
}

const char *palette_name(size_t index)
{
    return index < COUNT_OF(named) ? named[index].name : NULL;
}
