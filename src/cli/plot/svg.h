/* The little of SVG that plots need. */
#pragma once

#include "base/text.h"

struct box {
    double x, y, width, height;
};

/* Appends a label of at most `most` characters, whatever `words` holds. */
void svg_text(struct text *out, double x, double y, const char *class, const char *words,
              size_t most);

void svg_rect(struct text *out, struct box box, const char *class);

/* Appends a path's "M x y" or "L x y". */
void svg_point(struct text *out, bool starts, double x, double y);
