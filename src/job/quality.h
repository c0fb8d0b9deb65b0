/* The scene's `quality`, as encoders and stills take it. */
#pragma once

#include "media/codec.h"
#include "scene/film.h"

static inline enum quality quality_of(const struct film *film)
{
    static const enum quality qualities[] = {
        [FILM_DRAFT] = QUALITY_DRAFT,
        [FILM_GOOD] = QUALITY_GOOD,
        [FILM_BEST] = QUALITY_BEST,
        [FILM_LOSSLESS] = QUALITY_LOSSLESS,
    };
    return qualities[film->quality];
}
