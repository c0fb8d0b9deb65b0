#include "render/check.h"

#include "base/memory.h"
#include "render/trace.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    DRIVER_BYTES = 300 << 20,
    LARGEST_BUFFER = INT32_MAX,
    QUICK_ESCAPE = 2000, /* steps that the host will follow a corner for */
};

static bool check_memory(const struct render_request *request, int64_t last_frame,
                         struct error *err)
{
    size_t size = lay_out_request(request).size;
    double slots = fmin(fmax((double)last_frame - request->frame + 1, 1), RENDER_SLOTS);
    double needed = slots * (double)size + DRIVER_BYTES, available = (double)memory_available();
    if (size > LARGEST_BUFFER)
        return FAIL(err, STATUS_BAD_INPUT,
                    "a frame of %dx%d is past the limit of 2 GiB in this format", request->width,
                    request->height);
    return needed <= available ||
           FAIL(err, STATUS_BAD_INPUT,
                "frames of %dx%d need %.0f MiB of memory, and there is %.0f MiB", request->width,
                request->height, needed / (1 << 20), available / (1 << 20));
}

static bool check_reach(struct composer *composer, const struct render_request *request,
                        const struct layer *layer, struct error *err)
{
    struct shot *shot = &composer->shot;
    if (!scene_layer_shot(request->scene, layer, shot, err))
        return false;
    struct view view = view_of_shot(shot, request->width, request->height, 1);
    if (layer->frame > request->frame && floats_resolve(&view))
        return true;
    struct formula formula;
    enum arithmetic arithmetic;
    bool ok = formula_init(&formula, shot, err) &&
              choose_arithmetic(composer->easel.gpu, &formula, &view, &arithmetic, err);
    if (ok && layer->frame == request->frame && !formula.degree && !formula.is_newton &&
        shot->bailout > formula.bailout)
        monitor_say(composer->monitor, REMARK_WARNING,
                    "this formula has no degree above 1, so `bailout` acts as %.1e",
                    formula.bailout);
    formula_clear(&formula);
    if (!ok)
        error_prefix(err, "frame %.0f: ", layer->frame);
    return ok;
}

/* Spares most pictures the survey, and the kernel that it would need. */
static bool a_corner_escapes(const struct shot *shot, const struct view *view)
{
    struct big corner;
    big_init(&corner, big_bits(&shot->center));
    big_set_d(&corner, exp2(view->log2_spacing) * view->width * 0.45,
              exp2(view->log2_spacing) * view->height * 0.45);
    big_add(&corner, &corner, &shot->center);
    struct trace trace = trace_orbit(shot, &corner, MIN(shot->iterations, QUICK_ESCAPE), 0);
    free(trace.points);
    big_clear(&corner);
    return trace.escaped;
}

/* Sets `warned` if the frame's own limit hides nearly all of it. */
static bool check_limit(struct composer *composer, const struct render_request *request,
                        double frame, bool *warned, struct error *err)
{
    struct shot *shot = &composer->shot;
    if (!scene_shot(request->scene, frame, shot, err))
        return false;
    if (request->format.layout == PIXELS_COUNTS)
        shot_drop_colors(shot);
    struct view view = view_of_shot(shot, request->width, request->height, 1);
    if (shot->iterations == ITERATIONS_AUTO || shot->inside_is_trap ||
        (floats_resolve(&view) && a_corner_escapes(shot, &view)))
        return true;
    struct formula formula;
    struct survey_params survey = {shot, &formula, &shot->center,
                                   view.log2_spacing +
                                       log2(sqrt((double)view.width * view.height) / 2)};
    survey.ceiling = request->format.layout == PIXELS_COUNTS ? MOST_ITERATIONS : 0;
    int64_t better = 0;
    bool ok = formula_init(&formula, shot, err) &&
              suggest_limit(&composer->easel.surveyor, &survey, shot->iterations, &better, err);
    formula_clear(&formula);
    if (ok && better)
        monitor_say(composer->monitor, REMARK_WARNING,
                    "`iterations` of %" PRId64 " leaves frame %.0f nearly all inside; try %" PRId64
                    ", or \"auto\"",
                    shot->iterations, frame, better);
    *warned = better > 0;
    return ok;
}

bool check_request(struct composer *composer, const struct render_request *request,
                   int64_t last_frame, struct error *err)
{
    double last = fmax((double)last_frame, request->frame), deepest = request->frame,
           depth = -INFINITY;
    bool ok = check_memory(request, last_frame, err);
    for (int64_t i = 0; ok && request->frame + (double)i <= last; i++) {
        struct layer layers[MOST_LAYERS];
        size_t count = scene_layers(request->scene, request->frame + (double)i, layers);
        ok = monitor_may_continue(composer->monitor, err);
        for (struct layer *layer = layers; ok && layer < layers + count; layer++) {
            ok = layer->is_flat || check_reach(composer, request, layer, err);
            if (ok && !layer->is_flat && composer->shot.depth > depth) {
                depth = composer->shot.depth;
                deepest = layer->frame;
            }
        }
    }
    bool warned = false;
    return ok && check_limit(composer, request, deepest, &warned, err) &&
           (warned || deepest == request->frame ||
            check_limit(composer, request, request->frame, &warned, err));
}
