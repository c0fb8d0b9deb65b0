/* Where in the plane a quad's samples lie. */

/* Offsets from the anchor, and the length that distances are measured in; all in units of
 * 2^place.exponent. */
struct Place {
    vec4 x, y, unit;
};

/* The quad whose top left pixel is `corner`; `part` picks among each pixel's samples. */
Place place_of(ivec2 corner, int part)
{
    vec4 across = vec4(corner.x + LANE_X), down = vec4(corner.y + LANE_Y);
#if POLAR
    vec4 radius = place.axes.x * exp2(down * place.axes.y);
    real angle = real(across * place.axes.z);
    return Place(radius * vec4(cosine(angle)), radius * vec4(sine(angle)), radius);
#else
    int row = int((float(part) + 0.5) / ANTIALIAS);
    vec2 within = (vec2(part - row * ANTIALIAS, row) + 0.5) / ANTIALIAS - 0.5;
    across = across - place.middle.x + within.x;
    down = down - place.middle.y + within.y;
    return Place(place.middle.z + across * place.axes.x + down * place.axes.z,
                 place.middle.w + across * place.axes.y + down * place.axes.w, vec4(place.unit));
#endif
}

/* 2^exponent, or 0 below the range of floats. */
vec4 power_of_two(ivec4 exponent)
{
    return intBitsToFloat(clamp(exponent + 127, 0, 254) << 23);
}

/* The same place in the plane's own units, as far as floats can hold it. */
Place unscaled(Place at)
{
    vec4 scale = power_of_two(ivec4(place.exponent));
    return Place(at.x * scale, at.y * scale, at.unit * scale);
}

Complex pixel_at(Place offset)
{
    return Complex(anchor().x + real(offset.x), anchor().y + real(offset.y));
}
