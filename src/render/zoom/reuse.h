/* What a frame shares with its neighbours, judged from the scene and the frame's number alone. */
#pragma once

#include "render/orbit/view.h"
#include "render/zoom/links.h"

/* Frames in a row that one exponential map can serve. Every one of them gets the same figures, so
 * that they all agree on whether to use it. */
struct zoom_run {
    double moving_frames, still_frames;
    double blended_frames; /* at its ends, which are drawn both with the map and without */
    double octaves;        /* doublings of zoom, in and out */
};

struct reuse {
    bool has_pivot;                 /* the camera zooms about a point in or near the picture */
    struct big pivot;               /* that point of the plane */
    double pivot_right, pivot_down; /* in pixels from the picture's middle */

    bool only_colors_move; /* the frame next to it has the same samples */

    /* How much of the frame should come from a map, from 0 to 1. A resampled frame is softer than a
     * direct one, so the one look blends into the other at the ends of a run. The fields below
     * mean nothing if it is 0. */
    double map_share;
    bool steady_limit; /* `iterations` stands still */
    double speed;      /* in doublings of zoom a frame */
    struct zoom_run run;
    struct zoom_course course;
};

/* A pivot becomes the view's `reference`. With no `links`, nothing else is looked for. */
void reuse_init(struct reuse *reuse, struct links *links, const struct scene *scene, double frame,
                struct view *view);
void reuse_clear(struct reuse *reuse);
