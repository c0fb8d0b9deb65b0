/* Paints an area in blocks of 8x2 pixels. The files before this one say where samples come from
 * (from_*.glsl) and where pixels go (to_*.glsl).
 *
 * A workgroup is 8 invocations high. Each takes a run of blocks, which is long on a processor,
 * where starting an invocation is dear.
 */
void main()
{
    /* Stored samples cost the same everywhere, and are best read in order. */
    int group = ITERATES != 0 ? group_index() : int(gl_WorkGroupID.x);
    if (group >= paint.group_count)
        return;
    open_source();
    group += paint.first_group;
    int band = quotient(group, paint.groups_across), self = int(gl_LocalInvocationID.x);
    int run = (group - band * paint.groups_across) * (GROUP_SIZE / 8) + (self >> 3);
    int run_width = paint.blocks_each * BLOCK_WIDTH;
    ivec2 corner = paint.area.xy + ivec2(run * run_width, band * 16 + (self & 7) * 2);
    int end = min(corner.x + run_width, paint.area.z);
    if (corner.x >= end || corner.y >= paint.area.w)
        return;
    do {
        bool in_hole =
            all(greaterThanEqual(corner, paint.hole.xy)) && all(lessThan(corner, paint.hole.zw));
        if (HAS_HOLE == 0 || !in_hole)
            paint_block(corner);
        corner.x += BLOCK_WIDTH;
    } while (corner.x < end);
}
