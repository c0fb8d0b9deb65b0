/* Writes each count as an int and a float, which the host adds up into a double in their place. */
layout(binding = 1) writeonly buffer Output
{
    uvec4 pixel_pairs[];
};

void paint_block(ivec2 corner)
{
    int end = corner.x + opaque(BLOCK_WIDTH);
    do {
        Samples samples = take_samples(spot_of(corner), 0);
        uvec4 whole = uvec4(samples.whole);
        uvec4 part = mix(uvec4(0x7f800000u), floatBitsToUint(samples.part), samples.escaped);
        int first = ((corner.y - paint.top) * paint.strides.x >> 2) + (corner.x >> 1);
        pixel_pairs[first] = uvec4(whole.x, part.x, whole.y, part.y);
        pixel_pairs[first + (paint.strides.x >> 2)] = uvec4(whole.z, part.z, whole.w, part.w);
        corner.x += 2;
    } while (corner.x < end);
}
