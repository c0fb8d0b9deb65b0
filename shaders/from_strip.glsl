/* Samples picked from a log-polar strip: a field whose columns are angles about the pivot and
 * whose rows are ever smaller radii, held as a ring. */
WORD_TABLE(strip_table, 5);

/* The least stored count that this frame's limit takes to be inside. */
int first_too_late =
    (strip.limit << field.count_bits) + int(ceil(strip.most_excess * float(1 << field.count_bits)));

void open_source()
{
}

/* A quad's place in the strip, in samples. */
struct Spot {
    vec4 column, row;
    float spread; /* of a pixel */
    float radius; /* in picture heights */
};

/* The logarithm is taken at the quad's middle only, and followed from there along its slope. */
Spot spot_of(ivec2 corner)
{
    vec2 at = vec2(corner) + 0.5 - strip.pivot.xy;
    float square = max(dot(at, at), strip.least_square), per_radius = inversesqrt(square);
    float columns = float(strip.columns), samples_across = per_radius * (columns / TAU);
    /* From 1/2 to 3/2 turns, so that every tap's column is positive. */
    float turns = fract(turns_of(at.xxxx, at.yyyy).x * strip.handedness + strip.turn + 0.5) + 0.5;
    float row = strip.pivot.z - quick_log2(vec4(square)).x * (0.5 * strip.pivot.w);
    vec2 slope = at * (per_radius * samples_across);
    vec4 x = vec4(LANE_X) - 0.5, y = vec4(LANE_Y) - 0.5;

    Spot spot;
    spot.column = (turns * columns + 0.5) + (y * slope.x - x * slope.y) * strip.handedness;
    spot.row = (max(row, 2) + 0.5 + float(strip.first_row)) - (x * slope.x + y * slope.y);
    /* Where samples are further apart than pixels, the taps blend the nearest of them. */
    spot.spread = max(samples_across, 1);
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
    vec2 offset = sample_offset(part, ANTIALIAS, true);
    ivec4 at_column = wrap(ivec4(spot.column + spot.spread * offset.x), strip.columns);
    ivec4 at_row = wrap(ivec4(spot.row + spot.spread * offset.y), strip.ring_rows);
    /* The field's cells of 2x8, each a column at a time. */
    ivec4 first = ((at_row & ~7) * strip.columns + at_column * 8) * FIELD_WORDS + (at_row & 7);
    first -= (at_column & 1) * (8 * (FIELD_WORDS - 1));
    Packed packed;
    UNROLLED(word, FIELD_WORDS) {
        UNROLLED(lane, 4)
            packed.words[word][lane] = imageLoad(strip_table, first[lane] + 16 * word).x;
    }
    Samples samples = unpack(packed);
#if EXACT_COUNTS
    vec4 excess = vec4(samples.whole - strip.limit) + samples.part;
    samples.escaped = both(samples.escaped, lessThan(excess, vec4(strip.most_excess)));
#else
    samples.escaped = lessThan(ivec4(packed.words[0]), ivec4(first_too_late));
#endif
    samples.distance *= spot.radius;
    return samples;
}
