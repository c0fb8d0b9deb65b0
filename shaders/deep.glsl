/* Orbits iterated as small differences from a reference orbit (see docs/deep-zoom.md).
 *
 * The lanes of a quad that stand at the same block of the reference move together and share each
 * read of it. A lane that must rebase goes back to block 0 and waits there for the others. The
 * group furthest along moves, in one of four gaits: skip, glide, cruise or crawl. Each has a file.
 */
struct Orbit {
    Scaled delta;
    Scaled slopes[max(SLOPE_COUNT, 1)];
    ivec4 at; /* block * ORBIT_COUNT + orbit, or FINISHED */
    int gait; /* kept, so that where a dispatch ends never changes the gait */
    int stops;
    Scaled landmark; /* for the cycle search: where it once rebased to, and at which step */
    ivec4 landmark_steps;
    Outcome outcome;
};

const int FINISHED = -1;
const int CHOOSE = 0, GLIDE = 1, CRUISE = 2;
const bool GLIDES = HAS_TRAP == 0; /* a trap must see every step */

#define ORBIT_STATE(KEEP, o) \
    KEEP(o.delta);           \
    KEEP(o.stops);           \
    KEEP(o.landmark);        \
    KEEP(o.landmark_steps);  \
    KEEP(o.at);              \
    KEEP(o.gait);            \
    UNROLLED(i, SLOPE_COUNT) \
    KEEP(o.slopes[i])

/* Taps 0 and 1 are the reference point. Where a critical point is not 0, the next three are the
 * reference's offset from the nearest one, and the number of that one's orbit. */
const int NEAR_TAP = OFF_CENTER != 0 ? 2 : 0, ORBIT_TAP = OFF_CENTER != 0 ? 4 : 0;

/* A lane rebases when it is so much nearer to a critical point than the reference that the next
 * step would cancel 6 bits. This is the ratio of the squared distances. */
float rebase_ratio = exp2(-12 / max(orbit.growth.x, 2));

/* A quad that has had to stop skipping this often is probably inside a copy of the set. It then
 * also rebases where the reference passes within 2^CLOSE_EXPONENT of a critical point, if that
 * loses at most FREE_BITS. That happens once a period, and is where cycles are looked for. */
const int PATIENT_STOPS = 16, CLOSE_EXPONENT = -8, FREE_BITS = 4;

bool seeks_cycles(Orbit o)
{
    return HAS_TRAP == 0 && o.stops >= PATIENT_STOPS;
}

Scaled unit_along(int slope, Place at)
{
    Complex unit = along_axis(slope, at.unit);
    return scaled(unit.x, unit.y, ivec4(place.exponent));
}

Scaled pixel_delta(Place at)
{
    return scaled(at.x, at.y, ivec4(place.exponent));
}

Orbit begin(Place at)
{
    WideArguments args;
    args.pixel = wide(scaled(anchor()));
    args.dpixel = wide(pixel_delta(at));
    Orbit o;
    o.delta = scaled(formula_start_change(args));
    o.at = ivec4(0);
    o.stops = 0;
    o.landmark = o.delta;
    o.landmark_steps = ivec4(0);
    o.gait = CHOOSE;
    o.outcome = first_outcome(anchor());
#if SLOPE_COUNT
    UNROLLED(i, SLOPE_COUNT) {
        Arguments start;
        start.pixel = pixel_at(unscaled(at));
        start.dpixel = along_axis(i, at.unit);
        Complex slope = formula_start_slope(start);
        o.slopes[i] = scaled(slope.x, slope.y, ivec4(place.exponent));
    }
#endif
    return o;
}

bool is_finished(Orbit o)
{
    return largest(o.at) == FINISHED;
}

/* It has reached the end of what the host has computed of the reference so far. */
bool is_starved(Orbit o)
{
    return largest(o.at) >= orbit.ready_blocks * ORBIT_COUNT;
}

bool can_move(Orbit o)
{
    return !is_finished(o) && !is_starved(o);
}

bvec4 leading_group(Orbit o)
{
    return equal(o.at, ivec4(largest(o.at)));
}

/* lavapipe divides one lane at a time, even by a constant, so ORBIT_COUNT is a power of two. */
int block_of(int at)
{
    return at >> findMSB(ORBIT_COUNT);
}

int orbit_of(int at)
{
    return at & (ORBIT_COUNT - 1);
}

/* Steps from the block `at` to the end of its orbit. */
int steps_left(int at)
{
    return params.orbit_ends[orbit_of(at) >> 2][orbit_of(at) & 3] - block_of(at) * BLOCK_STEPS;
}

/* Moves `group` on to `next`, but for the lanes that have finished. */
void move_group(inout Orbit o, bvec4 group, ivec4 next)
{
    bvec4 alive = both(goes_on(o.outcome.norm), within_limit(o.outcome));
    o.at = mix(o.at, mix(ivec4(FINISHED), next, alive), group);
}
