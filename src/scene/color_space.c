#include "scene/color_space.h"

#include "base/picture.h"

#include <math.h>

static struct rgb map_channels(double (*function)(double), struct rgb color)
{
    return (struct rgb){function(color.r), function(color.g), function(color.b)};
}

static struct rgb transform(const double m[3][3], struct rgb v)
{
    return (struct rgb){m[0][0] * v.r + m[0][1] * v.g + m[0][2] * v.b,
                        m[1][0] * v.r + m[1][1] * v.g + m[1][2] * v.b,
                        m[2][0] * v.r + m[2][1] * v.g + m[2][2] * v.b};
}

static double clamp_level(double level)
{
    return fmin(fmax(level, 0), 1);
}

static double linear_to_srgb(double light)
{
    return clamp_level(light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055);
}

static double cube(double x)
{
    return x * x * x;
}

struct rgb color_clamp(struct rgb color)
{
    return map_channels(clamp_level, color);
}

/* Oklab is a linear map of these roots, so blending them is blending Oklab. The matrices are from
 * Björn Ottosson, "A perceptual color space for image processing" (2020). */
struct rgb color_to_cone_roots(struct rgb color)
{
    static const double to_cones[3][3] = {{0.4122214708, 0.5363325363, 0.0514459929},
                                          {0.2119034982, 0.6806995451, 0.1073969566},
                                          {0.0883024619, 0.2817188376, 0.6299787005}};
    return map_channels(cbrt, transform(to_cones, map_channels(srgb_to_linear, color)));
}

struct rgb color_from_cone_roots(struct rgb roots)
{
    static const double to_light[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                          {-1.2684380046, 2.6097574011, -0.3413193965},
                                          {-0.0041960863, -0.7034186147, 1.7076147010}};
    return map_channels(linear_to_srgb, transform(to_light, map_channels(cube, roots)));
}

static double decode_cielab(double f)
{
    return f > 6.0 / 29 ? cube(f) : (116 * f - 16) * 27 / 24389;
}

struct rgb color_from_cielab(double lightness, double a, double b)
{
    /* From XYZ under D50 to linear sRGB, adapted by Bradford's method. */
    static const double to_light[3][3] = {{3.1338561, -1.6168667, -0.4906146},
                                          {-0.9787684, 1.9161415, 0.0334540},
                                          {0.0719453, -0.2289914, 1.4052427}};
    double f = (lightness + 16) / 116;
    struct rgb xyz = {0.96422 * decode_cielab(f + a / 500), decode_cielab(f),
                      0.82521 * decode_cielab(f - b / 200)};
    return map_channels(linear_to_srgb, transform(to_light, xyz));
}
