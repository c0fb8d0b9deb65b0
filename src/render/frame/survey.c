#include "render/frame/survey.h"

#include "base/memory.h"
#include "render/zoom/reuse.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS = 512,    /* that the film is divided into, whatever its frame rate */
    MIN_VIEWS = 16, /* from a film whose camera stands still, since `c` and the rest may move */
};

void survey_clear(struct survey *survey, struct gpu *gpu)
{
    gpu_buffer_destroy(gpu, &survey->table);
    free(survey->fitted.points);
}

static double frame_of_step(const struct scene *scene, int step)
{
    return (double)scene_film(scene)->frames * step / STEPS;
}

/* How much has changed since the film's start: 1 for each doubling of zoom and each keyframe. It is
 * negative at steps that need no curve. Returns the total. */
static double measure_change(const struct scene *scene, struct shot *shot, double change[STEPS + 1])
{
    double total = 0, depth = NAN;
    size_t keyframe = 0;
    for (int step = 0; step <= STEPS; step++) {
        double frame = frame_of_step(scene, step);
        struct error ignored; /* drawing that frame will meet it */
        change[step] = -1;
        if (!scene_shot(scene, frame, shot, &ignored) || !look_uses_auto_curve(&shot->look))
            continue;
        size_t passed = keyframe;
        while (keyframe < scene_keyframe_count(scene) &&
               scene_keyframe_frame(scene, keyframe) <= frame)
            keyframe++;
        if (!isnan(depth))
            total += fabs(shot->camera.depth - depth) * log2(10) + (keyframe > passed) +
                     (double)MIN_VIEWS / STEPS;
        depth = shot->camera.depth;
        change[step] = total;
    }
    return total;
}

static size_t find_view(const struct surveyed_views *views, struct digest key)
{
    size_t index = 0;
    while (index < views->count && !digest_equal(views->keys[index], key))
        index++;
    return index;
}

/* One call of survey_views(). */
struct survey_work {
    struct probe *probe;
    const struct scene *scene;
    const struct surveyed_views *known;
    struct surveyed_views *found;
};

static bool add_view(struct survey_work *work, const struct probe_params *params, struct error *err)
{
    const struct shot *shot = params->shot;
    struct byte_range camera = camera_settings(&shot->camera);
    struct digest key = params->formula->key;
    digest_bytes(&key, camera.start, camera.length);
    digest_big(&key, &shot->camera.center);
    digest_big(&key, params->center);
    digest_number(&key, (double)shot->fractal.iterations);
    digest_number(&key, params->aspect);

    struct surveyed_views *found = work->found;
    if (find_view(found, key) < found->count)
        return true;
    size_t known = find_view(work->known, key);
    if (known < work->known->count)
        found->spreads[found->count] = work->known->spreads[known];
    else if (!measure_spread(work->probe, params, &found->spreads[found->count], err))
        return false;
    found->keys[found->count++] = key;
    return true;
}

static bool survey_frame(struct survey_work *work, double frame, struct shot *shot,
                         struct error *err)
{
    if (!scene_shot(work->scene, frame, shot, err))
        return false;
    const struct film *film = scene_film(work->scene);
    struct view view = view_of_shot(shot, film->width, film->height, 1);
    struct reuse reuse;
    reuse_init(&reuse, NULL, work->scene, frame, &view);
    struct formula formula;
    /* The views of a dive share the reference orbit of its pivot, as its frames do. */
    struct probe_params params = {shot,
                                  &formula,
                                  view.reference,
                                  1 - shot->camera.depth * log2(10),
                                  .ceiling = MAX_ITERATIONS,
                                  .aspect = (double)film->width / film->height};
    bool ok = formula_init(&formula, shot, CHANNEL(COUNT), err) && add_view(work, &params, err);
    formula_clear(&formula);
    reuse_clear(&reuse);
    /* A frame that cannot be drawn is no reason to refuse the others. */
    return ok || err->status == STATUS_BAD_INPUT;
}

static bool survey_views(struct survey_work *work, struct error *err)
{
    struct shot shot;
    shot_init(&shot);
    double change[STEPS + 1], total = measure_change(work->scene, &shot, change);
    double spacing = fmax(total / (MAX_SURVEYED_VIEWS - 2), 1), next = 0;
    bool ok = true;
    for (int step = 0; ok && step <= STEPS; step++) {
        if (change[step] < next && change[step] != total)
            continue;
        next = (floor(change[step] / spacing) + 1) * spacing;
        ok = survey_frame(work, frame_of_step(work->scene, step), &shot, err);
    }
    shot_clear(&shot);
    return ok;
}

static bool fit_to_film(struct survey *survey, struct probe *probe, const struct scene *scene,
                        struct error *err)
{
    struct surveyed_views found = {0};
    if (!survey_views(&(struct survey_work){probe, scene, &survey->views, &found}, err))
        return false;
    if (survey->fitted.length && found.count == survey->views.count &&
        memcmp(found.keys, survey->views.keys, found.count * sizeof *found.keys) == 0)
        return true;
    survey->views = found;
    size_t count = 0;
    for (size_t i = 0; i < found.count; i++)
        if (found.spreads[i].high != 0)
            found.spreads[count++] = found.spreads[i];
    free(survey->fitted.points);
    survey->fitted = curve_fit(found.spreads, count);
    return true;
}

bool survey_film(struct survey *survey, struct probe *probe, const struct scene *scene,
                 struct error *err)
{
    struct count_curve given = scene_film(scene)->curve;
    struct digest key = {0};
    digest_string(&key, scene_fingerprint(scene));
    bool is_known = digest_equal(key, survey->scene_key);
    survey->scene_key = (struct digest){0};
    bool ok = is_known || given.length || fit_to_film(survey, probe, scene, err);
    survey->curve = given.length ? given : survey->fitted;
    if (ok && !is_known) {
        struct curve_entry *entries = NEW(struct curve_entry, CURVE_ENTRIES);
        size_t size = CURVE_ENTRIES * sizeof *entries;
        curve_tabulate(survey->curve, entries);
        ok = gpu_buffer_reserve(probe->gpu, &survey->table, size, GPU_BUFFER_DEVICE, err) &&
             gpu_upload(probe->gpu, survey->table, entries, size, err);
        free(entries);
    }
    if (ok)
        survey->scene_key = key;
    return ok;
}
