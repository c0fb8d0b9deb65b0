/* Samples read from a field. */
layout(binding = 5) uniform usamplerBuffer field_table;

const int SAMPLES_PER_PIXEL = ANTIALIAS * ANTIALIAS;

void open_source()
{
}

Samples take_samples(ivec2 corner, int part)
{
    int first = field_texel(quad_at(corner, part));
    Packed packed;
    UNROLLED(word, FIELD_WORDS)
        packed.words[word] = texelFetch(field_table, first + 4 * word);
    return unpack(packed);
}
