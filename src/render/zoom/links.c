#include "render/zoom/links.h"

#include "base/memory.h"
#include "render/color/needs.h"
#include "render/orbit/view.h"

#include <math.h>

enum { COURSE_STEPS = 32 };

static bool same_bytes(struct byte_range a, struct byte_range b)
{
    return memcmp(a.start, b.start, a.length) == 0;
}

/* Shots at different depths hold the same value at different precisions. */
static bool same_value(const struct big *a, const struct big *b)
{
    struct big gap;
    big_init(&gap, 64);
    big_sub(&gap, a, b);
    double rounding = big_log2_abs(a) + 8 - (double)MIN(big_bits(a), big_bits(b));
    bool same = big_is_zero(&gap) || big_log2_abs(&gap) < rounding;
    big_clear(&gap);
    return same;
}

static bool same_expression(const struct expr *a, const struct expr *b,
                            const struct expr_values *in_a, const struct expr_values *in_b)
{
    if (!a || !b)
        return a == b;
    bool same = a->count == b->count && strcmp(a->source, b->source) == 0;
    for (int i = 0; same && i < a->count; i++) {
        int index = a->nodes[i].index;
        if (index != b->nodes[i].index) /* as in lists whose entries take other powers */
            same = false;
        else if (a->nodes[i].op == OP_INPUT)
            same = same_value(&in_a->inputs[index], &in_b->inputs[index]);
        else if (a->nodes[i].op == OP_VAR)
            same = same_value(&in_a->vars[index], &in_b->vars[index]);
    }
    return same;
}

/* True if a point has the same channels in both, given enough iterations. */
static bool shots_share_shape(const struct shot *a, const struct shot *b)
{
    const struct expr_values *in_a = &a->values, *in_b = &b->values;
    channel_set channels = look_channels(a);
    struct stretch first = stretch_of(&a->camera), second = stretch_of(&b->camera);
    /* A map's rings are stretched as the picture is, and so are the distances in it. */
    return channels == look_channels(b) && first.log2_amount == second.log2_amount &&
           first.angle == second.angle &&
           same_expression(a->fractal.until, b->fractal.until, in_a, in_b) &&
           same_bytes(fractal_settings(&a->fractal), fractal_settings(&b->fractal)) &&
           same_expression(a->fractal.formula, b->fractal.formula, in_a, in_b) &&
           same_expression(a->fractal.z0, b->fractal.z0, in_a, in_b) &&
           (!(channels & CHANNEL(TRAP)) ||
            same_expression(a->look.trap, b->look.trap, in_a, in_b)) &&
           (!(channels & CHANNEL(AVERAGE)) ||
            (a->look.memory == b->look.memory &&
             same_expression(a->look.average, b->look.average, in_a, in_b)));
}

static bool cameras_agree(const struct camera *a, const struct camera *b)
{
    return mpfr_equal_p(a->zoom, b->zoom) && same_bytes(camera_settings(a), camera_settings(b));
}

static double octaves_apart(const struct camera *a, const struct camera *b)
{
    return fabs(a->depth - b->depth) / log10(2);
}

/* False if the frame shows a shot that is fading in. */
static bool find_only_shot(const struct scene *scene, int64_t frame, struct shot *shot)
{
    struct fade_input inputs[MAX_FADE_INPUTS];
    size_t count = scene_fade_inputs(scene, (double)frame, inputs);
    for (size_t i = 0; i < count; i++)
        if (inputs[i].fade)
            return false;
    return scene_shot(scene, (double)frame, shot, &(struct error){0});
}

static struct link measure_link(const struct scene *scene, int64_t frame)
{
    struct link link = {0};
    struct shot from, to;
    shot_init(&from);
    shot_init(&to);
    if (find_only_shot(scene, frame, &from) && find_only_shot(scene, frame + 1, &to))
        link = (struct link){
            .keeps_shape = shots_share_shape(&from, &to),
            .keeps_limit = from.fractal.iterations == to.fractal.iterations,
            .is_still = cameras_agree(&from.camera, &to.camera),
            .octaves = octaves_apart(&from.camera, &to.camera),
            .turn = fabs(remainder(to.camera.rotation - from.camera.rotation, 360)) * (M_PI / 180),
        };
    shot_clear(&from);
    shot_clear(&to);
    return link;
}

struct link links_after(struct links *links, int64_t frame)
{
    if (frame < links->span.first || frame >= links->span.last)
        return (struct link){0};
    size_t index = (size_t)frame % KEPT_LINKS;
    if (links->kept[index].to != frame + 1) {
        links->kept[index].to = frame + 1;
        links->kept[index].link = measure_link(links->scene, frame);
    }
    return links->kept[index].link;
}

/* Adds frames over which the zoom goes evenly from one camera's to the other's. */
static void add_to_course(struct zoom_course *course, const struct camera *from,
                          const struct camera *to, double frames)
{
    double deeper = fmax(from->depth, to->depth);
    if (deeper > course->deepest) {
        course->exposure *= pow(100, course->deepest - deeper);
        course->deepest = deeper;
    }
    if (cameras_agree(from, to))
        return;
    double octaves = octaves_apart(from, to), log_shrinkage = octaves * log(4);
    double mean_area = octaves > 0 ? -expm1(-log_shrinkage) / log_shrinkage : 1;
    course->octaves += octaves;
    course->moving_frames += frames;
    course->exposure += frames * mean_area * pow(100, deeper - course->deepest);
}

static struct zoom_course measure_course(const struct scene *scene, struct pivot_span span)
{
    struct zoom_course course = {.deepest = -INFINITY};
    struct shot shots[2];
    shot_init(&shots[0]);
    shot_init(&shots[1]);
    int64_t frames = span.last - span.first, steps = MIN(frames, COURSE_STEPS), previous = 0;
    for (int64_t i = 0; steps > 0 && i <= steps; i++) {
        int64_t frame = span.first + frames * i / steps;
        if (!scene_shot(scene, (double)frame, &shots[i % 2], &(struct error){0}))
            break;
        int64_t limit = shots[i % 2].fractal.iterations;
        course.highest_limit =
            fmax(course.highest_limit, limit == ITERATIONS_AUTO ? INFINITY : (double)limit);
        if (i > 0)
            add_to_course(&course, &shots[(i - 1) % 2].camera, &shots[i % 2].camera,
                          (double)(frame - previous));
        previous = frame;
    }
    shot_clear(&shots[0]);
    shot_clear(&shots[1]);
    return course;
}

void links_open(struct links *links, const struct scene *scene, struct pivot_span span)
{
    struct digest key = {0};
    digest_string(&key, scene_fingerprint(scene));
    digest_bytes(&key, &span, sizeof span);
    if (!digest_equal(key, links->key))
        *links = (struct links){.span = span, .key = key, .course = measure_course(scene, span)};
    links->scene = scene;
}
