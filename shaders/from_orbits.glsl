/* Samples iterated on the spot, for orbits short enough to finish in one dispatch. */

void open_source()
{
    load_slots();
}

#define Spot ivec2
#define spot_of(corner) (corner)

Samples take_samples(ivec2 corner, int part)
{
    /* With ADAPTIVE the pattern is mirrored, so that each pixel starts in the quad's corner. */
    vec2 offset = sample_offset(part, ANTIALIAS, false);
    Place at = place_on_grid(corner, offset.x * (1 - 2 * ADAPTIVE * LANE_X),
                             offset.y * (1 - 2 * ADAPTIVE * LANE_Y));
    Orbit o = begin(at);
    advance(o, at, opaque(orbit.fuel));
    return conclude(o.outcome);
}
