#include "render/frame/draw.h"

#include "base/memory.h"
#include "render/frame/mirror.h"

#include <math.h>

/* A picture whose samples outgrow one buffer is drawn in pieces, of multiples of this size. */
enum { MAX_BUFFER_WORDS = 1 << 24, PIECE_ROW_STEP = 16, PIECE_WIDTH_STEP = 64 };

void draw_init(struct draw *draw, struct gpu *gpu, struct monitor *monitor)
{
    struct iterate_pass *iterate = iterate_pass_create(gpu, monitor);
    *draw = (struct draw){gpu, iterate, .shade = {gpu, monitor}, .probe = {gpu, iterate}};
}

void draw_clear(struct draw *draw)
{
    sample_cache_clear(&draw->samples, draw->gpu);
    map_clear(&draw->map, draw->gpu);
    histogram_clear(&draw->histogram, draw->gpu);
    survey_clear(&draw->survey, draw->gpu);
    probe_clear(&draw->probe);
    shade_pass_clear(&draw->shade);
    iterate_pass_destroy(&draw->iterate);
}

channel_set draw_channels(const struct shot *shot, struct pixel_format format)
{
    return format.layout == PIXELS_COUNTS ? CHANNEL(COUNT) : look_channels(shot);
}

static bool draw_through_buffer(struct draw *draw, struct sample_cache *samples, struct plan *plan,
                                struct area whole, const struct pixel_target *target,
                                struct error *err)
{
    int max_pixels =
        MAX_BUFFER_WORDS / (layout_words(&plan->sample_layout) * view_samples(&plan->view));
    int width = MIN(whole.right - whole.left,
                    max_pixels / PIECE_ROW_STEP / PIECE_WIDTH_STEP * PIECE_WIDTH_STEP);
    int height = max_pixels / (int)round_up(width, TILE_WIDTH) / PIECE_ROW_STEP * PIECE_ROW_STEP;
    for (int top = whole.top; top < whole.bottom; top += height) {
        for (int left = whole.left; left < whole.right; left += width) {
            struct area piece = {left, top, MIN(left + width, whole.right),
                                 MIN(top + height, whole.bottom)};
            struct sample_source source = {
                SOURCE_BUFFER, plan,
                sample_cache_find(samples, draw->gpu, draw->iterate, plan, piece, err)};
            if (!source.buffer || !shade_pass_run(&draw->shade, &source, piece, target, err))
                return false;
        }
    }
    return true;
}

/* The target's band, or its upper half if the rest can be mirrored. */
static struct area area_to_draw(const struct plan *plan, const struct pixel_target *target)
{
    struct area area = target->band;
    if (target->mirror && !look_uses_screen(plan->shot)) {
        const struct view *view = &plan->view;
        *target->mirror =
            mirror_find(plan->formula, plan->shot, target->format, view->width, view->height);
        if (*target->mirror != MIRROR_NONE)
            area.bottom = mirror_drawn_rows(view->height);
    }
    return area;
}

/* With `keeps_samples`, the next frame will want the same samples again. */
static bool draw_directly(struct draw *draw, struct plan *plan, bool keeps_samples,
                          const struct pixel_target *target, struct error *err)
{
    struct area area = area_to_draw(plan, target);
    if (target->format.layout != PIXELS_COUNTS && look_needs_histogram(plan->shot) &&
        !histogram_of_view(&draw->histogram, draw->gpu, draw->iterate, plan, err))
        return false;
    draw->shade.histogram = draw->histogram.buffer;
    draw->samples.keeps_all = keeps_samples;
    if (keeps_samples || source_max_tiles(plan) == 0)
        return draw_through_buffer(draw, &draw->samples, plan, area, target, err);
    return shade_pass_run(&draw->shade, &(struct sample_source){SOURCE_ORBITS, plan}, area, target,
                          err);
}

static bool draw_from_map(struct draw *draw, struct plan *plan, const struct reuse *reuse,
                          const struct map_shape *shape, const struct pixel_target *target,
                          struct error *err)
{
    struct sample_source source;
    if (!map_prepare(&draw->map, &draw->probe, shape, reuse, plan, &source, err) ||
        (look_needs_histogram(plan->shot) &&
         !histogram_of_map(&draw->histogram, draw->gpu, &source, err)))
        return false;
    draw->shade.histogram = draw->histogram.buffer;
    struct area band = area_to_draw(plan, target);
    if (!shade_pass_run(&draw->shade, &source, band, target, err))
        return false;

    struct area whole = source.center_patch;
    struct area patch = {MAX(whole.left, band.left), MAX(whole.top, band.top),
                         MIN(whole.right, band.right), MIN(whole.bottom, band.bottom)};
    return patch.left >= patch.right || patch.top >= patch.bottom ||
           draw_through_buffer(draw, &draw->map.patch, plan, patch, target, err);
}

static bool find_limit(struct draw *draw, const struct reuse *reuse, struct plan_params *params,
                       struct error *err)
{
    const struct view *view = &params->view;
    params->limit = params->shot->fractal.iterations;
    if (params->limit != ITERATIONS_AUTO)
        return true;
    double radius = hypot(view->width, view->height) / 2 +
                    (reuse->has_pivot ? hypot(reuse->pivot_right, reuse->pivot_down) : 0);
    struct probe_params wanted = {params->shot, params->formula, view->reference,
                                  view->log2_spacing + log2(radius), params->shot->camera.depth};
    return automatic_limit(&draw->probe, &wanted, &params->limit, err);
}

/* In a pan, or while the formula changes, each frame has a reference orbit of its own. With motion
 * blur, the next shot to be drawn is not the next frame's. */
static bool next_needs_reference(struct draw *draw, const struct drawing *drawing,
                                 const struct reuse *reuse)
{
    const struct film *film = scene_film(drawing->scene);
    return drawing->in_film && film->motion_blur == 0 &&
           drawing->frame + 1 < (double)film->frames &&
           !(reuse->has_pivot && links_after(&draw->links, (int64_t)drawing->frame).keeps_shape);
}

/* Only time is lost if the next frame turns out otherwise, so it is taken to be like this one. */
static void prefetch_reference(struct draw *draw, const struct drawing *drawing,
                               const struct plan *plan)
{
    struct error ignored; /* drawing that frame will meet it */
    struct shot shot;
    shot_init(&shot);
    if (scene_shot(drawing->scene, drawing->frame + 1, &shot, &ignored)) {
        struct view view = view_of_shot(&shot, plan->view.width, plan->view.height, 1);
        struct reuse reuse;
        reuse_init(&reuse, NULL, drawing->scene, drawing->frame + 1, &view);
        struct formula formula;
        struct plan next;
        if (formula_init(&formula, &shot, plan->formula->channels, &ignored) &&
            plan_make(&next, draw->gpu, &(struct plan_params){&shot, &formula, view, plan->limit},
                      &ignored) &&
            next.arithmetic == ARITHMETIC_PERTURBED)
            iterate_pass_prefetch(draw->iterate, &next);
        formula_clear(&formula);
        reuse_clear(&reuse);
    }
    shot_clear(&shot);
}

static bool draw_planned(struct draw *draw, const struct drawing *drawing,
                         struct plan_params params, const struct reuse *reuse,
                         const struct pixel_target *target, struct error *err)
{
    struct plan plan;
    struct map_shape shape;
    if (drawing->uses_map) {
        if (!map_plan(&plan, draw->gpu, params, reuse, err))
            return false;
        if (map_design(&shape, draw->gpu, &plan, reuse))
            return draw_from_map(draw, &plan, reuse, &shape, target, err);
    }
    params.ceiling = target->format.layout == PIXELS_COUNTS ? MAX_ITERATIONS : 0;
    if (!plan_make(&plan, draw->gpu, &params, err))
        return false;
    if (plan.arithmetic == ARITHMETIC_PERTURBED && next_needs_reference(draw, drawing, reuse))
        prefetch_reference(draw, drawing, &plan);
    return draw_directly(draw, &plan, reuse->only_colors_move, target, err);
}

struct map_use draw_plan_map(struct draw *draw, const struct drawing *drawing, int width,
                             int height)
{
    const struct shot *shot = drawing->shot;
    const struct film *film = scene_film(drawing->scene);
    struct map_use use = {0};
    if (!drawing->in_film || !film->reuse)
        return use;
    struct formula formula;
    struct plan_params params = {shot, &formula, view_of_shot(shot, width, height, film->antialias),
                                 shot->fractal.iterations == ITERATIONS_AUTO
                                     ? shot_base_iterations(shot->camera.depth)
                                     : shot->fractal.iterations};
    struct reuse reuse;
    reuse_init(&reuse, &draw->links, drawing->scene, drawing->frame, &params.view);
    if (reuse.map_share > 0) {
        struct plan plan;
        struct map_shape shape;
        struct error ignored; /* drawing the shot will meet it */
        if (formula_init(&formula, shot, look_channels(shot), &ignored) &&
            map_plan(&plan, draw->gpu, params, &reuse, &ignored) &&
            map_design(&shape, draw->gpu, &plan, &reuse))
            use = (struct map_use){reuse.map_share, map_footprint(&shape, &plan)};
        formula_clear(&formula);
    }
    reuse_clear(&reuse);
    return use;
}

bool draw_shot(struct draw *draw, const struct drawing *drawing, const struct pixel_target *target,
               struct error *err)
{
    const struct shot *shot = drawing->shot;
    if (target->format.layout != PIXELS_COUNTS && look_uses_auto_curve(&shot->look) &&
        !survey_film(&draw->survey, &draw->probe, drawing->scene, err))
        return false;
    draw->shade.curve = draw->survey.table;

    int antialias =
        target->format.layout == PIXELS_COUNTS ? 1 : scene_film(drawing->scene)->antialias;
    struct view view = view_of_shot(shot, target->params.width, target->params.height, antialias);
    view.is_adaptive = scene_film(drawing->scene)->adaptive && antialias > 1;
    struct reuse reuse;
    reuse_init(&reuse, drawing->in_film ? &draw->links : NULL, drawing->scene, drawing->frame,
               &view);

    struct formula formula;
    struct plan_params params = {shot, &formula, view};
    bool ok = formula_init(&formula, shot, draw_channels(shot, target->format), err) &&
              find_limit(draw, &reuse, &params, err) &&
              draw_planned(draw, drawing, params, &reuse, target, err);
    formula_clear(&formula);
    reuse_clear(&reuse);
    return ok;
}
