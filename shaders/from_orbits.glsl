/* Samples iterated on the spot, for orbits short enough to finish in one dispatch. */

void open_source()
{
    load_slots();
}

#define Spot ivec2
#define spot_of(corner) (corner)

Samples take_samples(ivec2 corner, int part)
{
    Place at = place_on_grid(corner, sample_offset(part, ANTIALIAS, false));
    Orbit o = begin(at);
    advance(o, at, opaque(orbit.fuel));
    return conclude(o.outcome);
}
