/* Turns the renderer's pixels into those of an encoder that takes none of its formats. */
#pragma once

#include "media/encoding.h"

struct converter *converter_create(const struct encoding *encoding, struct error *err);
void converter_destroy(struct converter **converter);

/* Replaces the frame's pixels, and keeps its other properties. */
void converter_apply(struct converter *converter, AVFrame *frame);
