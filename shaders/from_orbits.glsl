/* Samples iterated on the spot, for orbits short enough to finish in one dispatch. */
const int SAMPLES_PER_PIXEL = ANTIALIAS * ANTIALIAS;

void open_source()
{
    load_slots();
}

#define Spot ivec2
#define spot_of(corner) (corner)

Samples take_samples(ivec2 corner, int part)
{
    Place at = place_of(corner, part);
    Orbit o = begin(at);
    advance(o, at, opaque(orbit.fuel));
    return conclude(o.outcome);
}
