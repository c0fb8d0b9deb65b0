/* What is noted while an orbit runs, and what it comes to.
 *
 * Lanes that have stopped go on computing rubbish, which is cheaper than holding them still. Only
 * their notes stand still.
 */
struct Slopes {
    Complex along[max(SLOPE_COUNT, 1)];
};

struct Outcome {
    ivec4 steps;
    vec4 norm; /* |z|^2; for a Newton formula, of the last move */
    vec4 previous_norm;
    Complex z;
    Slopes slopes;
    vec4 trap;
    Complex trapped_z;
};

const float LARGEST_NORM = 1e36;

Outcome first_outcome(Complex z)
{
    Outcome outcome;
    outcome.steps = ivec4(0);
    outcome.norm = vec4(1);
    outcome.previous_norm = vec4(1);
    outcome.z = z;
    UNROLLED(i, max(SLOPE_COUNT, 1))
        outcome.slopes.along[i] = Complex(real(0), real(0));
    outcome.trap = vec4(1e30);
    outcome.trapped_z = z;
    return outcome;
}

bvec4 goes_on(vec4 norm)
{
#if NEWTON
    return not(at_most(norm, 1e-6));
#else
    return at_most(norm, orbit.escape_norm);
#endif
}

bvec4 within_limit(Outcome outcome)
{
    return lessThan(outcome.steps, ivec4(orbit.limit));
}

/* The slopes after a step from args.z. */
Slopes step_slopes(Arguments args, Slopes slopes, vec4 unit)
{
#if SLOPE_COUNT
    UNROLLED(i, SLOPE_COUNT) {
        args.dz = slopes.along[i];
        args.dpixel = along_axis(i, unit);
        slopes.along[i] = formula_slope(args);
    }
#endif
    return slopes;
}

void note_trap(inout Outcome outcome, bvec4 lanes, vec4 trap, Complex z)
{
    bvec4 nearer = both(lanes, lessThan(trap, outcome.trap));
    outcome.trap = mix(outcome.trap, trap, nearer);
    outcome.trapped_z = pick(nearer, z, outcome.trapped_z);
}

/* Notes where a step starts, in case its end overflows. */
void note_origin(inout Outcome outcome, bvec4 running, Complex z)
{
#if MAY_OVERFLOW
    outcome.previous_norm = mix(outcome.previous_norm, norm(z), running);
#endif
}

/* Notes the step that led to args.z, and returns the lanes that are still running. They may run a
 * few steps past the limit, unless a trap would show it. */
bvec4 observe(inout Outcome outcome, bvec4 running, Arguments args, vec4 norm, Slopes slopes)
{
    outcome.steps += ivec4(running);
    outcome.norm = mix(outcome.norm, norm, running);

    /* After an overflow the step before gives nearly the same distance. */
    bvec4 usable = SLOPE_COUNT > 0 ? both(running, at_most(norm, 1e30)) : running;
    outcome.z = pick(usable, args.z, outcome.z);
    UNROLLED(i, SLOPE_COUNT)
        outcome.slopes.along[i] = pick(usable, slopes.along[i], outcome.slopes.along[i]);
#if HAS_TRAP
    note_trap(outcome, running, vec4(formula_trap(args).x), args.z);
    running = both(running, within_limit(outcome));
#endif
    return both(running, goes_on(norm));
}

/* log2 |z| at the escape, or 1 where z is truly not finite, which makes the count whole. */
vec4 escape_size(Outcome outcome)
{
    vec4 otherwise = vec4(1);
#if MAY_OVERFLOW
    vec4 grown = 0.5 * orbit.growth.x * log2(outcome.previous_norm) + orbit.growth.z;
    otherwise = mix(otherwise, grown, greaterThan(grown, vec4(50)));
#endif
    return mix(otherwise, 0.5 * quick_log2(outcome.norm), at_most(outcome.norm, LARGEST_NORM));
}

vec4 distance_to_set(Outcome outcome)
{
    vec4 size = sqrt(norm(outcome.z));
    Complex outward = Complex(outcome.z.x / real(size), outcome.z.y / real(size));
    Complex gradient = outcome.slopes.along[0];
#if SLOPE_COUNT == 2
    gradient =
        Complex(outward.x * gradient.x + outward.y * gradient.y,
                outward.x * outcome.slopes.along[1].x + outward.y * outcome.slopes.along[1].y);
#endif
    vec4 steepness = norm(Complex(gradient.x / real(size), gradient.y / real(size)));
    vec4 distance = max(log(size), 0) * inversesqrt(max(steepness, 1e-30));
    return mix(vec4(0), distance, at_most(steepness, LARGEST_NORM));
}

vec4 finite_turns(Complex z)
{
    return mix(vec4(0), turns_of(vec4(z.x), vec4(z.y)), at_most(size_of(z), 3e38));
}

Samples conclude(Outcome outcome)
{
    Samples samples;
    samples.whole = outcome.steps;
#if NEWTON
    vec4 ratio = quick_log2(max(outcome.norm, 1e-30)) * (1 / log2(1e-6));
    samples.part = -clamp(quick_log2(ratio), 0, 1);
#else
    vec4 size = escape_size(outcome);
#if FAR_BAILOUT
    /* From where floats stop to the real bailout, each step multiplies size + shift by the degree.
     */
    float shift = orbit.growth.z / (orbit.growth.x - 1);
    vec4 more = floor(log2((orbit.growth.w + shift) / (size + shift)) * orbit.growth.y) + 1;
    bvec4 grows = greaterThan((size - max(1, -shift)) * orbit.growth.y, vec4(0));
    grows = both(grows, greaterThan(more, vec4(0)));
    samples.whole += mix(ivec4(0), ivec4(more), grows);
    size = mix(size, (size + shift) * pow(orbit.growth.xxxx, more) - shift, grows);
#endif
    samples.part = -quick_log2(size) * orbit.growth.y;
#endif
    samples.escaped =
        both(not(goes_on(outcome.norm)), lessThanEqual(samples.whole, ivec4(orbit.limit)));
    if (COLORING == COLORING_BANDED)
        samples.part = vec4(0);
    samples.count = vec4(samples.whole) + samples.part;

    bvec4 shows_root = both(samples.escaped, bvec4(COLORING == COLORING_ROOT));
    samples.turn =
        finite_turns(HAS_TRAP != 0 ? pick(shows_root, outcome.z, outcome.trapped_z) : outcome.z);
    samples.trap = outcome.trap;
    samples.distance = distance_to_set(outcome);
    return samples;
}
