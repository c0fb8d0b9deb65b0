/* Warnings about keys that the scene sets, but that its formulas and colourings never read. */
#include "scene/read/reader.h"

#include "base/memory.h"
#include "scene/shot.h"

#include <stdlib.h>
#include <string.h>

/* What holds at some time in the film. */
enum {
    HAS_POWER = 1 << 0,
    HAS_C = 1 << 1,
    HAS_ESCAPE = 1 << 2,
    HAS_TRAP = 1 << 3,
    HAS_DENSITY = 1 << 4,
    HAS_CURVE = 1 << 5,
    HAS_GLOW = 1 << 6,
    HAS_BLOOM = 1 << 7,
    HAS_BLUR = 1 << 8,
    HAS_FALLOFF = 1 << 9,
    HAS_AVERAGE = 1 << 10,
    HAS_RELIEF = 1 << 11,
    HAS_BAILOUT = 1 << 12,
    HAS_STRETCH = 1 << 13,
    HAS_SMOOTH_DEFAULT = 1 << 14,
    HAS_EDGES = 1 << 15,
    HAS_ALPHA = 1 << 16,
    HAS_SEED = 1 << 17,
};

static const struct {
    enum key_id key;
    unsigned needs;
    const char *because, *fix;
} conditions[] = {
    {KEY_POWER, HAS_POWER, "the formula has no `power`", "use it, as in z^power + c"},
    {KEY_C, HAS_C, "the formula takes no value for `c`", "for a Julia set, use `julia`"},
    {KEY_BAILOUT, HAS_ESCAPE, "a Newton formula ignores it", "remove it"},
    {KEY_BAILOUT, HAS_BAILOUT, "`until` takes its place", "remove it"},
    {KEY_STRETCH_ANGLE, HAS_STRETCH, "there is no `stretch`", "add \"stretch\": 2"},
    {KEY_OUTLINE, HAS_EDGES, "a Newton formula ignores it", "add \"converge\": true"},
    {KEY_GLOW, HAS_EDGES, "a Newton formula ignores it", "add \"converge\": true"},
    {KEY_TRAP, HAS_TRAP, "nothing is coloured by the trap", "add \"coloring\": \"trap\""},
    {KEY_FALLOFF, HAS_FALLOFF, "nothing is coloured by the trap", "add \"coloring\": \"trap\""},
    {KEY_DENSITY, HAS_DENSITY, "the `coloring` ignores it", "remove it"},
    {KEY_CURVE, HAS_CURVE, "the `coloring` ignores it", "it is for `smooth` and `banded`"},
    {KEY_AVERAGE, HAS_AVERAGE, "nothing is coloured by the average",
     "add \"coloring\": \"average\""},
    {KEY_MEMORY, HAS_AVERAGE, "nothing is coloured by the average",
     "add \"coloring\": \"average\""},
    {KEY_RELIEF_WIDTH, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_LIGHT_ANGLE, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_LIGHT_HEIGHT, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_AMBIENT, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_GLOSS, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_SHININESS, HAS_RELIEF, "there is no `relief`", "add \"relief\": 1"},
    {KEY_GLOW_COLOR, HAS_GLOW, "there is no `glow`", "add \"glow\": 0.01"},
    {KEY_BACKGROUND, HAS_ALPHA, "nothing is transparent",
     "use `inside` for the set's own colour, or add an `alpha`"},
    {KEY_BLOOM_RADIUS, HAS_BLOOM, "there is no `bloom`", "add \"bloom\": 0.5"},
    {KEY_SEED, HAS_SEED, "nothing uses random() or noise()", "try \"offset\": \"random(1)\""},
    {KEY_MOTION_SAMPLES, HAS_BLUR, "there is no `motion_blur`", "add \"motion_blur\": 0.5"},
};

static unsigned formula_traits(const struct value *formula, const struct track *z0)
{
    bool takes_c = !formula->named || formula->named->c != C_ALWAYS_PIXEL;
    bool has_c = formula->uses & USES(INPUT_C) || z0->count > 1 || z0->entries->json;
    return (formula->uses & USES(INPUT_POWER) ? HAS_POWER : 0) | (takes_c && has_c ? HAS_C : 0) |
           (formula->uses & USES_NEWTON ? 0 : HAS_ESCAPE | HAS_EDGES) |
           (formula_converges(formula) ? HAS_EDGES : 0) |
           (formula_first_entry(formula)->uses & USES_NEWTON && !formula_converges(formula)
                ? 0
                : HAS_SMOOTH_DEFAULT);
}

static unsigned coloring_traits(const struct value *coloring, bool is_smooth_by_default)
{
    if (coloring->kind == VALUE_EXPRESSION)
        return 0;
    if (!coloring->named)
        return HAS_DENSITY | (is_smooth_by_default ? HAS_CURVE : 0);
    switch ((enum coloring)(coloring->named - keys[KEY_COLORING].names)) {
    case COLORING_HISTOGRAM: return 0;
    case COLORING_TRAP: return HAS_TRAP | HAS_FALLOFF;
    case COLORING_ROOT: return HAS_DENSITY;
    default: return HAS_DENSITY | HAS_CURVE;
    }
}

/* A layer has a density and a curve of its own. */
static unsigned layers_traits(const struct value *layers)
{
    unsigned traits = 0;
    for (size_t i = 0; i < layers->child_count; i++)
        traits |= coloring_traits(layer_value(&layers->children[i], KEY_LAYER_COLORING), true);
    return traits & ~(unsigned)(HAS_DENSITY | HAS_CURVE);
}

static const struct track_entry *first_given(const struct track *track)
{
    return track->entries->json ? track->entries : track_next(track, track->entries);
}

static unsigned find_traits(const struct timeline *timeline)
{
    const struct track *tracks = timeline->tracks;
    unsigned traits = (first_given(&tracks[KEY_GLOW]) ? HAS_GLOW : 0) |
                      (first_given(&tracks[KEY_BLOOM]) ? HAS_BLOOM : 0) |
                      (first_given(&tracks[KEY_RELIEF]) ? HAS_RELIEF : 0) |
                      (first_given(&tracks[KEY_CONVERGE]) ? HAS_EDGES : 0) |
                      (first_given(&tracks[KEY_STRETCH]) ? HAS_STRETCH : 0) |
                      (timeline->film->has_alpha ? HAS_ALPHA : 0) |
                      (timeline->film->motion_blur > 0 ? HAS_BLUR : 0);
    for (size_t i = 0; i < tracks[KEY_FORMULA].count; i++)
        traits |= formula_traits(tracks[KEY_FORMULA].entries[i].value, &tracks[KEY_Z0]);
    for (size_t i = 0; i < tracks[KEY_UNTIL].count; i++)
        traits |= tracks[KEY_UNTIL].entries[i].value->kind == VALUE_WORD ? HAS_BAILOUT : 0;
    for (size_t i = 0; i < tracks[KEY_COLORING].count; i++)
        traits |=
            coloring_traits(tracks[KEY_COLORING].entries[i].value, traits & HAS_SMOOTH_DEFAULT);
    for (size_t i = 0; i < tracks[KEY_INSIDE].count; i++)
        if (tracks[KEY_INSIDE].entries[i].value->named == &keys[KEY_INSIDE].names[INSIDE_TRAP])
            traits |= HAS_TRAP | HAS_FALLOFF;
    for (size_t i = 0; i < tracks[KEY_LAYERS].count; i++)
        traits |= layers_traits(tracks[KEY_LAYERS].entries[i].value);
    for (enum key_id id = FIRST_PICTURE_KEY; id < KEY_COUNT; id++) {
        traits |= tracks[id].uses & (USES(INPUT_TRAP_DISTANCE) | USES(INPUT_TRAP_Z)) ? HAS_TRAP : 0;
        traits |= tracks[id].uses & USES(INPUT_AVERAGE) ? HAS_AVERAGE : 0;
    }
    return traits;
}

/* The first value that differs from the default, since `inspect` spells defaults out. `power` has
 * none in the table, and 2 stands for it. */
static const struct json *first_meant(const struct reader *reader, enum key_id id)
{
    const struct json *usual = reader->defaults[id];
    const struct track *track = &reader->timeline->tracks[id];
    if (id < FIRST_PICTURE_KEY)
        return reader->top[id] && !json_equal(reader->top[id], usual) ? reader->top[id] : NULL;
    for (const struct track_entry *entry = first_given(track); entry;
         entry = track_next(track, entry))
        if (usual ? !json_equal(entry->json, usual) : strcmp(entry->json->text, "2") != 0)
            return entry->json;
    return NULL;
}

static bool mark_var(void *is_used, size_t var)
{
    ((bool *)is_used)[var] = true;
    return true;
}

static void warn_of_unused_vars(struct reader *reader)
{
    const struct timeline *timeline = reader->timeline;
    bool *is_used = NEW(bool, timeline->var_count);
    value_visit_vars(&timeline->caption_numbers, mark_var, is_used);
    for (size_t i = 0; i < timeline->value_count; i++)
        value_visit_vars(timeline->values[i], mark_var, is_used);
    for (size_t i = 0; i < timeline->var_count; i++)
        if (!is_used[i])
            reader_warn(reader, json_name_pos(timeline->vars[i].entries->json),
                        "check its spelling, or remove it",
                        "the var `%.60s` affects nothing: no expression uses it",
                        timeline->vars[i].name);
    free(is_used);
}

void warn_of_ignored_keys(struct reader *reader)
{
    unsigned traits = find_traits(reader->timeline) | (reader->uses_seed ? HAS_SEED : 0);
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        enum key_id id = conditions[i].key;
        const struct json *json = traits & conditions[i].needs ? NULL : first_meant(reader, id);
        if (json)
            reader_warn(reader, json_name_pos(json), conditions[i].fix, "`%s` affects nothing: %s",
                        keys[id].name, conditions[i].because);
    }
    warn_of_unused_vars(reader);
}
