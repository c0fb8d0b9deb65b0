/* Labels in a built-in pixel font, so that they need no font to be installed. */
#pragma once

#include "media/canvas.h"

/* The room that a character takes at the smallest size. */
enum { LETTER_WIDTH = 6, LETTER_HEIGHT = 9 };

/* Draws one line of UTF-8 `words`, cut to fit `area`, whose height is a multiple of LETTER_HEIGHT
 * and sets the size. */
void lettering_draw(struct picture *canvas, const char *words, struct rectangle area, uint8_t grey);
