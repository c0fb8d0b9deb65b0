/* Samples picked from a log-polar strip: a field whose columns are angles about the pivot and
 * whose rows are ever smaller radii, held as a ring. */
layout(binding = 5) uniform usamplerBuffer strip_table;

const int SAMPLES_PER_PIXEL = STRIP_TAPS;

void open_source()
{
}

/* Spread over a pixel so that no two share a row or a column. */
vec2 tap_offset(int part)
{
    float along = (float(part) + 0.5) / STRIP_TAPS;
    if (STRIP_TAPS == 4)
        return vec2(along - 0.5, part == 0   ? -0.125
                                 : part == 1 ? 0.375
                                 : part == 2 ? -0.375
                                             : 0.125);
    return vec2(along, fract(0.5 + 0.618034 * float(part))) - 0.5;
}

Samples take_samples(ivec2 corner, int part)
{
    vec4 x = vec4(corner.x + LANE_X) - strip.pivot.x, y = vec4(corner.y + LANE_Y) - strip.pivot.y;
    vec4 square = max(x * x + y * y, 1), per_radius = inversesqrt(square);
    float columns = float(strip.columns);
    vec4 column = fract(turns_of(x, y) * strip.handedness + strip.turn) * columns;
    vec4 row = strip.pivot.z - quick_log2(square) * (0.5 * strip.pivot.w);

    /* Where samples are further apart than pixels, the taps blend the nearest of them. */
    vec4 spread = max(per_radius * (columns / TAU), 1);
    vec2 offset = tap_offset(part);
    ivec4 at_column = ivec4(column + (columns + 0.5) + spread * offset.x) - strip.columns;
    at_column += mix(ivec4(0), ivec4(strip.columns), lessThan(at_column, ivec4(0)));
    at_column = ivec4(min(uvec4(at_column), uvec4(at_column - strip.columns)));
    ivec4 at_row = clamp(ivec4(row + 0.5 + spread * offset.y), strip.rows.x, strip.rows.y);
    at_row += strip.rows.z;
    at_row = ivec4(min(uvec4(at_row), uvec4(at_row - strip.rows.w)));

    ivec4 cell = (at_row >> 3) * (strip.columns >> 1) + (at_column >> 1);
    ivec4 first = cell * (16 * FIELD_WORDS) + (at_row & 7) * 2 + (at_column & 1);
    Packed packed;
    UNROLLED(word, FIELD_WORDS) {
        UNROLLED(lane, 4)
            packed.words[word][lane] = texelFetch(strip_table, first[lane] + 16 * word).x;
    }
    Samples samples = unpack(packed);
    samples.escaped = both(samples.escaped, lessThanEqual(samples.whole, ivec4(strip.limit)));
    samples.distance *= square * per_radius * strip.pixel_height;
    return samples;
}
