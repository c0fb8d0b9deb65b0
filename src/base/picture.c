#include "base/picture.h"

#include <math.h>

int pixel_plane_count(struct pixel_format format)
{
    return format.layout == PIXELS_RGB || format.layout == PIXELS_COUNTS ? 1 : 3;
}

size_t pixel_row_bytes(struct pixel_format format, int plane, int width)
{
    size_t samples = (size_t)width;
    if (format.layout == PIXELS_RGB)
        samples *= 3;
    else if (plane > 0 && format.layout != PIXELS_YUV444)
        samples = (samples + 1) / 2;
    return samples * (size_t)((format.bits + 7) / 8);
}

int pixel_row_count(struct pixel_format format, int plane, int height)
{
    return plane > 0 && format.layout == PIXELS_YUV420 ? (height + 1) / 2 : height;
}

double srgb_to_linear(double srgb)
{
    return srgb <= 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
}
