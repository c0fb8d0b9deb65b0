/* Turns the renderer's pixels into those of an encoder that takes none of its formats. */
#pragma once

#include "media/encoding.h"

struct converter *converter_create(const struct encoding *encoding, struct error *err);
void converter_destroy(struct converter **converter);

/* As avcodec_send_frame and avcodec_receive_frame: NULL ends the input, and the codes are theirs.
 */
int converter_send(struct converter *converter, AVFrame *frame);
int converter_receive(struct converter *converter, AVFrame *frame);
