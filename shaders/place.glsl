/* Where in the plane a quad's samples lie. */

/* Offsets from the anchor, and the length that distances are measured in; all in units of
 * 2^place.exponent. */
struct Place {
    vec4 x, y, unit;
};

/* The quad whose top left pixel is `corner`, at `right` and `below` from its pixels' middles. */
Place place_on_grid(ivec2 corner, vec4 right, vec4 below)
{
    vec4 across = vec4(corner.x + LANE_X) - place.middle.x + right;
    vec4 down = vec4(corner.y + LANE_Y) - place.middle.y + below;
    return Place(place.middle.z + across * place.axes.x + down * place.axes.z,
                 place.middle.w + across * place.axes.y + down * place.axes.w, vec4(place.unit));
}

/* sin(2 pi turns), within 1e-6; the built-in promises only 5e-4. */
float sine_of_turns(float turns)
{
    float x = TAU * (abs(fract(turns + 0.75) - 0.5) - 0.25), sum = 1;
    UNROLLED(i, 5)
        sum = 1 - sum * (x * x) * (1.0 / ((10 - 2 * i) * (11 - 2 * i)));
    return x * sum;
}

/* A strip's quad: four rings of one column. */
Place place_on_rings(int column, int first_ring)
{
    vec4 radius = place.axes.x * exp2(vec4(first_ring + ivec4(0, 1, 2, 3)) * place.axes.y);
    float turns = float(column) * place.axes.z;
    return Place(radius * sine_of_turns(turns + 0.25), radius * sine_of_turns(turns), radius);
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
