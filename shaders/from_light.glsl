/* Colours read from the light buffer, with bloom added. */
TABLE(light_table, 5);
TABLE(bloom_table, 6);

void open_source()
{
}

Rgb summed_light(ivec2 corner)
{
    Rgb rgb;
    EACH_CHANNEL(c)
        rgb.channel[c] =
            paint.flat_light[c] + uintBitsToFloat(imageLoad(light_table, light_texel(corner) + c));
    return rgb;
}

/* There is a ring of cells outside the frame, so cell (0, 0) is its top left corner's neighbour. */
vec3 bloom_cell(ivec2 cell)
{
    cell = clamp(cell - ivec2(0, bloom.cells.y), ivec2(0), bloom.cells.xz - 1);
    return uintBitsToFloat(imageLoad(bloom_table, cell.y * bloom.cells.x + cell.x).rgb);
}

vec3 bloom_at(ivec2 pixel)
{
    vec2 position = (vec2(pixel) + 0.5) / float(1 << bloom.shift) + 0.5, share = fract(position);
    ivec2 cell = ivec2(position);
    return mix(mix(bloom_cell(cell), bloom_cell(cell + ivec2(1, 0)), share.x),
               mix(bloom_cell(cell + ivec2(0, 1)), bloom_cell(cell + 1), share.x), share.y);
}

Rgb quad_light(ivec2 corner)
{
    Rgb rgb = summed_light(corner);
#if BLOOM
    UNROLLED(lane, 4) {
        vec3 added = bloom.strength * bloom_at(corner + ivec2(LANE_X[lane], LANE_Y[lane]));
        EACH_CHANNEL(c)
            rgb.channel[c][lane] += added[c];
    }
#endif
    return rgb;
}

Rgb quad_srgb(ivec2 corner)
{
    return to_srgb(quad_light(corner));
}
