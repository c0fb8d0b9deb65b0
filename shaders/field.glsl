/* A field: samples kept in a buffer, a few words each.
 *
 * Quads come in columns of four, 2x8 samples, so that neighbouring invocations work on
 * neighbouring points. Each such cell holds its 16 first words, then its 16 second words, and so
 * on. With antialiasing there is one such plane for each of a pixel's samples.
 */
const int TURN_WORD = 1 + EXACT_COUNTS, TRAP_WORD = TURN_WORD + (HAS_TURN ? 1 : 0);
const int DISTANCE_WORD = TRAP_WORD + HAS_TRAP;
const int FIELD_WORDS = DISTANCE_WORD + (SLOPE_COUNT > 0 ? 1 : 0);

float count_unit = 1 / float(1 << field.count_bits);

struct Packed {
    uvec4 words[FIELD_WORDS];
};

/* The uvec4 that holds the first words of a quad; its others follow at steps of 4. */
int field_texel(int quad)
{
    return (quad >> 2) * (4 * FIELD_WORDS) + (quad & 3);
}

int quad_at(ivec2 corner, int part)
{
    ivec2 quad = (corner - field.area.xy) >> 1;
    return part * field.area.z * field.area.w + ((quad.y >> 2) * field.area.z + quad.x) * 4 +
           (quad.y & 3);
}

Packed pack(Samples samples)
{
    Packed packed;
    ivec4 count = samples.whole;
#if EXACT_COUNTS
    packed.words[1] = floatBitsToUint(samples.part);
#else
    count =
        (count << field.count_bits) + ivec4(roundEven(samples.part * float(1 << field.count_bits)));
#endif
    packed.words[0] = uvec4(mix(ivec4(INSIDE_COUNT), count, samples.escaped));
#if HAS_TURN
    packed.words[TURN_WORD] = floatBitsToUint(samples.turn);
#endif
#if HAS_TRAP
    packed.words[TRAP_WORD] = floatBitsToUint(samples.trap);
#endif
#if SLOPE_COUNT
    packed.words[DISTANCE_WORD] = floatBitsToUint(samples.distance);
#endif
    return packed;
}

Samples unpack(Packed packed)
{
    Samples samples;
    ivec4 count = ivec4(packed.words[0]);
    samples.escaped = notEqual(count, ivec4(INSIDE_COUNT));
#if EXACT_COUNTS
    samples.whole = count;
    samples.part = uintBitsToFloat(packed.words[1]);
    samples.count = vec4(count) + samples.part;
#else
    samples.whole = count >> field.count_bits;
    samples.part = vec4(count & ((1 << field.count_bits) - 1)) * count_unit;
    samples.count = vec4(count) * count_unit;
#endif
    samples.turn = uintBitsToFloat(packed.words[min(TURN_WORD, FIELD_WORDS - 1)]);
    samples.trap = uintBitsToFloat(packed.words[min(TRAP_WORD, FIELD_WORDS - 1)]);
    samples.distance = uintBitsToFloat(packed.words[FIELD_WORDS - 1]);
    return samples;
}
