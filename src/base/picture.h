/* Pixels in host memory: what the renderer makes and the encoders take. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum pixel_layout {
    /* Three planes: BT.709 matrix, limited range, sRGB transfer, chroma sited at the centre of the
     * pixels that it covers. 8, 10 or 16 bits. */
    PIXELS_YUV420,
    PIXELS_YUV422,
    PIXELS_YUV444,
    /* One plane of R, G, B: sRGB at 8 or 16 bits, or linear light as floats at 32. */
    PIXELS_RGB,
    /* One plane of doubles, 64 bits: the count at each pixel's centre, +inf inside. */
    PIXELS_COUNTS,
};

/* Samples of 10 and 16 bits are held in a uint16_t each, in the host's byte order. */
struct pixel_format {
    enum pixel_layout layout;
    int bits;
};

/* Rows [top, top + height) of a frame. Strides are multiples of 32 bytes. */
struct picture {
    struct pixel_format format;
    int width, top, height;
    uint8_t *planes[3];
    size_t strides[3];
};

int pixel_plane_count(struct pixel_format format);
size_t pixel_row_bytes(struct pixel_format format, int plane, int width);
int pixel_row_count(struct pixel_format format, int plane, int height);

double srgb_to_linear(double srgb);
