#include "render/zoom/reuse.h"

#include "base/memory.h"

#include <math.h>

enum {
    FARTHEST_PIVOT = 2,  /* in picture diagonals */
    STEADY_FRAMES = 8,   /* that `iterations` must stand still for */
    LONG_RUN = 64,       /* moving frames, from which a run is judged by its whole span */
    LONGEST_PAUSE = 150, /* frames of a still camera, that keep the look of the zoom around them */
    /* Motion hides a change of look. So a blend is over after this many frames, or once the
     * picture's corners have moved by this many pixels, but takes a few frames in any case. */
    MAX_BLEND_FRAMES = 24,
    BLEND_PIXELS = 32,
    MIN_BLEND_FRAMES = 3,
};

/* The run of frames around one frame. */
struct scan {
    struct links *links;
    double radius; /* of the picture, in pixels */
    int64_t last_frame;
};

static bool is_pause(struct link link)
{
    return link.keeps_shape && link.is_still;
}

/* The link from `frame` to the next one in direction `way`, which is 1 or -1. */
static struct link link_towards(const struct scan *scan, int64_t frame, int way)
{
    return links_after(scan->links, way > 0 ? frame : frame - 1);
}

static int pause_length(const struct scan *scan, int64_t frame, int way)
{
    int length = 0;
    while (length <= LONGEST_PAUSE && is_pause(link_towards(scan, frame + way * length, way)))
        length++;
    return length;
}

/* Follows the run from `frame`, and adds to `run`, until it ends or proves to be long. Returns the
 * frame at its end, or -1. */
static int64_t find_end(const struct scan *scan, int64_t frame, int way, struct zoom_run *run)
{
    for (int moves = 0; moves < LONG_RUN;) {
        struct link link = link_towards(scan, frame, way);
        int pause = pause_length(scan, frame, way);
        if (!link.keeps_shape || pause > LONGEST_PAUSE)
            return frame;
        frame += way * MAX(pause, 1);
        moves += !pause;
        run->still_frames += pause;
        run->moving_frames += !pause;
        run->octaves += link.octaves;
    }
    return -1;
}

/* How much the map's share changes over a link. */
static double blend_step(const struct scan *scan, struct link link)
{
    double pixels = hypot(link.octaves * M_LN2, link.turn) * scan->radius;
    return fmin(1.0 / MAX_BLEND_FRAMES + pixels / BLEND_PIXELS, 1.0 / MIN_BLEND_FRAMES);
}

static void measure_run(struct reuse *reuse, const struct scan *scan, int64_t frame)
{
    if (pause_length(scan, frame, 1) + pause_length(scan, frame, -1) > LONGEST_PAUSE)
        return;
    struct zoom_run *run = &reuse->run;
    reuse->map_share = 1;
    for (int way = 1; way >= -1; way -= 2) {
        int64_t end = find_end(scan, frame, way, run);
        if (end < 0 || end == (way > 0 ? scan->last_frame : 0))
            continue;
        double share = 0;
        for (int64_t at = end; share < 1; at -= way) {
            if (at == frame)
                reuse->map_share = fmin(reuse->map_share, share);
            share += blend_step(scan, link_towards(scan, at, -way));
            run->blended_frames++;
        }
    }
    if (run->moving_frames >= LONG_RUN)
        *run = (struct zoom_run){fmax(reuse->course.moving_frames, LONG_RUN),
                                 .octaves = reuse->course.octaves};
}

static void compare_neighbors(struct reuse *reuse, const struct scan *scan, int64_t frame)
{
    struct link before = link_towards(scan, frame, -1), after = link_towards(scan, frame, 1);
    reuse->only_colors_move =
        (is_pause(before) && before.keeps_limit) || (is_pause(after) && after.keeps_limit);
    reuse->speed = fmax(before.octaves, after.octaves);
    reuse->steady_limit = true;
    for (int i = -STEADY_FRAMES; i < STEADY_FRAMES; i++) {
        struct link link = links_after(scan->links, frame + i);
        reuse->steady_limit &= link.keeps_limit || !link.keeps_shape;
    }
}

void reuse_init(struct reuse *reuse, struct links *links, const struct scene *scene, double frame,
                struct view *view)
{
    *reuse = (struct reuse){0};
    big_init(&reuse->pivot, big_bits(view->center));
    struct pivot_span span;
    if (!scene_pivot(scene, frame, &reuse->pivot, &span))
        return;
    view_locate(view, &reuse->pivot, &reuse->pivot_right, &reuse->pivot_down);
    double diagonal = hypot(view->width, view->height);
    reuse->has_pivot = hypot(reuse->pivot_right, reuse->pivot_down) <= FARTHEST_PIVOT * diagonal;
    if (reuse->has_pivot)
        view->reference = &reuse->pivot;
    if (!reuse->has_pivot || !links)
        return;
    links_open(links, scene, span);
    reuse->course = links->course;
    struct scan scan = {links, diagonal / 2, scene_film(scene)->frames - 1};
    compare_neighbors(reuse, &scan, (int64_t)frame);
    if (scene_film(scene)->reuse && reuse->course.octaves > 0)
        measure_run(reuse, &scan, (int64_t)frame);
}

void reuse_clear(struct reuse *reuse)
{
    big_clear(&reuse->pivot);
}
