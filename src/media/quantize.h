/* Reduces a picture to 256 colours of its own. */
#pragma once

#include <libavutil/frame.h>

struct quantizer *quantizer_create(void);
void quantizer_destroy(struct quantizer **quantizer);

/* From RGB24 to PAL8, of the same size. Nothing carries over from one picture to the next. */
void quantize(struct quantizer *quantizer, const AVFrame *from, AVFrame *to);
