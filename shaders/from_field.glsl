/* Samples read from a field. */
TABLE(field_table, 5);

void open_source()
{
}

#define Spot ivec2
#define spot_of(corner) (corner)

Samples take_samples(ivec2 corner, int part)
{
    int first = field_texel(quad_at(corner, part));
    Packed packed;
    UNROLLED(word, FIELD_WORDS)
        packed.words[word] = imageLoad(field_table, first + 4 * word);
    return unpack(packed);
}
