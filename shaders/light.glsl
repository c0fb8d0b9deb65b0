/* The light buffer, in which the layers of a fade or a motion blur are summed: three vec4 a quad,
 * row by row. */
int light_texel(ivec2 corner)
{
    return (((corner.y - paint.light_top) >> 1) * paint.light_quads + (corner.x >> 1)) * 3;
}
