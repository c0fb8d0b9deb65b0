/* Adds a layer to the light buffer. */
layout(binding = 1) buffer Light
{
    vec4 light[];
};

void paint_block(ivec2 corner)
{
    int end = corner.x + opaque(BLOCK_WIDTH);
    do {
        Rgb rgb = quad_light(corner);
        int first = light_texel(corner);
        EACH_CHANNEL(c) {
            vec4 sum = rgb.channel[c] * paint.weight;
            if (opaque(paint.is_first_layer) == 0)
                sum += light[first + c];
            light[first + c] = sum;
        }
        corner.x += 2;
    } while (corner.x < end);
}
