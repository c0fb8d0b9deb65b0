/* Which points of the plane are sampled: a grid of pixels, or rings about a point. */
#pragma once

#include "render/params.h"
#include "scene/shot.h"

struct view {
    const struct big *center;
    const struct big *reference; /* a point nearby whose orbit deep zooms follow */
    double log2_spacing;         /* between pixels, or between the samples of ring 0 */
    int width, height;           /* for rings: samples in each, and how many there are */
    bool is_polar;
    bool is_survey;  /* only its statistics matter */
    double rotation; /* in degrees */
    bool flip;
    int antialias;
    bool is_adaptive;  /* smooth quads may take one sample a pixel */
    bool is_resampled; /* a frame that comes mostly from a strip */
};

/* The shot's own picture, with its centre as the reference. */
struct view view_of_shot(const struct shot *shot, int width, int height, int antialias);

/* In each pixel; see shaders/samples.glsl for where. */
int view_samples(const struct view *view);

/* Where `point` lies in a grid, in pixels from its middle, to the right and down. */
void view_locate(const struct view *view, const struct big *point, double *right, double *down);

/* log2 of the distance from the centre to the farthest sample. */
double view_log2_radius(const struct view *view);

/* log2 of a bound on the samples' moduli, which is at least 1. */
double view_log2_magnitude(const struct view *view);

/* Rings for each halving of the radius, which makes their cells square. */
double view_rings_per_octave(int columns);

/* Describes the view as offsets from `anchor`, leaving place->anchor to the caller. */
void view_describe(const struct view *view, const struct big *anchor, struct place_params *place);
