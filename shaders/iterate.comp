/* Fills a field. An orbit that outlasts the dispatch is put by and queued for the next, which
 * then runs only the unfinished quads, packed together. */
layout(binding = 1) writeonly buffer Field
{
    uvec4 field_texels[];
};

layout(binding = 3) buffer Queue
{
    uint queued, starved;
    uint queue[];
};

layout(binding = 4) readonly buffer OldQueue
{
    uint old_queue[];
};

Place place_of_quad(int quad)
{
    int plane = field.area.z * field.area.w, part = quotient(quad, plane);
    int cell = (quad - part * plane) >> 2, band = quotient(cell, field.area.z);
    ivec2 position = ivec2(cell - band * field.area.z, band * 4 + (quad & 3));
    vec2 offset = sample_offset(part, opaque(place.antialias), opaque(place.is_resampled) != 0);
    Place grid = place_on_grid(field.area.xy + 2 * position, offset.xxxx, offset.yyyy);
    Place rings = place_on_rings(2 * position.x + (quad >> 1 & 1), band * 8 + (quad & 1) * 4);
    bvec4 is_polar = bvec4(opaque(place.is_polar) != 0);
    return Place(mix(grid.x, rings.x, is_polar), mix(grid.y, rings.y, is_polar),
                 mix(grid.unit, rings.unit, is_polar));
}

void main()
{
    int index = invocation_index();
    if (index >= field.quad_count)
        return;
    load_slots();
    if (opaque(field.is_resumed) != 0)
        index = int(old_queue[2 + index]);
    Place at = place_of_quad(field.first_quad + index);
    Orbit o = begin(at);
    if (opaque(field.is_resumed) != 0)
        restore_orbit(o, index);

    advance(o, at, opaque(orbit.fuel));

    if (is_finished(o)) {
        Packed packed = pack(conclude(o.outcome));
        UNROLLED(word, FIELD_WORDS)
            field_texels[field_texel(field.first_quad + index) + 4 * word] = packed.words[word];
    } else {
        save_orbit(o, index);
        queue[atomicAdd(queued, 1)] = index;
        if (is_starved(o))
            starved = 1;
    }
}
