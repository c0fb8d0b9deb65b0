/* Samples picked from a log-polar strip: a field whose columns are angles about the pivot and
 * whose rows are ever smaller radii, held as a ring. */
WORD_TABLE(strip_table, 5);

const int SAMPLES_PER_PIXEL = STRIP_TAPS;

void open_source()
{
}

/* Spread over a pixel so that no two share a row or a column. */
vec2 tap_offset(int part)
{
    float along = (float(part) + 0.5) / STRIP_TAPS;
    if (STRIP_TAPS == 2)
        return vec2(along - 0.5);
    return vec2(along, fract(0.5 + 0.618034 * float(part))) - 0.5;
}

/* A quad's place in the strip, in samples. */
struct Spot {
    vec4 column, row;
    vec4 spread; /* of a pixel */
    vec4 radius; /* in picture heights */
};

Spot spot_of(ivec2 corner)
{
    vec4 x = vec4(corner.x + LANE_X) - strip.pivot.x, y = vec4(corner.y + LANE_Y) - strip.pivot.y;
    vec4 square = max(x * x + y * y, 1), per_radius = inversesqrt(square);
    float columns = float(strip.columns);
    Spot spot;
    /* From 1/2 to 3/2 turns, so that every tap's column is positive. */
    spot.column =
        (fract(turns_of(x, y) * strip.handedness + strip.turn + 0.5) + 0.5) * columns + 0.5;
    spot.row = strip.pivot.z + 0.5 - quick_log2(square) * (0.5 * strip.pivot.w);
    /* Where samples are further apart than pixels, the taps blend the nearest of them. */
    spot.spread = max(per_radius * (columns / TAU), 1);
    spot.radius = square * per_radius * strip.pixel_height;
    return spot;
}

/* For a value below twice the period. */
ivec4 wrap(ivec4 value, int period)
{
    return ivec4(min(uvec4(value), uvec4(value - period)));
}

Samples take_samples(Spot spot, int part)
{
    vec2 offset = tap_offset(part);
    ivec4 at_column = wrap(ivec4(spot.column + spot.spread * offset.x), strip.columns);
    ivec4 at_row = clamp(ivec4(spot.row + spot.spread * offset.y), strip.rows.x, strip.rows.y);
    at_row = wrap(at_row + strip.rows.z, strip.rows.w);
    ivec4 cell = (at_row >> 3) * (strip.columns >> 1) + (at_column >> 1);
    ivec4 first = cell * (16 * FIELD_WORDS) + (at_row & 7) * 2 + (at_column & 1);
    Packed packed;
    UNROLLED(word, FIELD_WORDS) {
        UNROLLED(lane, 4)
            packed.words[word][lane] = imageLoad(strip_table, first[lane] + 16 * word).x;
    }
    Samples samples = unpack(packed);
    samples.escaped = both(samples.escaped, lessThanEqual(samples.whole, ivec4(strip.limit)));
    samples.distance *= spot.radius;
    return samples;
}
