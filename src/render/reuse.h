/* What a frame shares with its neighbours, judged from the scene and the frame's number alone. */
#pragma once

#include "render/view.h"
#include "scene/scene.h"

struct reuse {
    bool has_pivot; /* the camera zooms about a point in or near the picture */
    struct big pivot;
    double pivot_right, pivot_down; /* in pixels from the picture's middle */

    bool only_colors_move;
    bool steady_limit; /* `iterations` stands still */
    /* For a zoom through an unchanging shape, its octaves a frame, here and on average; else 0. */
    double speed, mean_speed;
    double octaves_to_deepest; /* frame of the span */
    int64_t span_frames;
};

/* Without `in_film`, only the pivot is looked for. */
void reuse_init(struct reuse *reuse, const struct scene *scene, double frame, bool in_film,
                const struct shot *shot, const struct view *view);
void reuse_clear(struct reuse *reuse);
