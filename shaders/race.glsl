/* Iterates formulas whose orbits only grow once past the bailout, when only counts are wanted.
 * No lane then needs to be stopped: the norm that it escaped with is the least beyond the bailout.
 */

/* A mark is a norm's bits, with the number of its step in place of the last few. Marks start from
 * the first norm beyond the bailout and have no sign, so those within it wrap to the upper half. */
const uint STEP_BITS = 7;
uint first_beyond = (floatBitsToUint(orbit.escape_norm) | STEP_BITS) + 1;

uvec4 mark(Complex z, const int step)
{
    return (floatBitsToUint(norm(z)) & ~STEP_BITS) + (step - first_beyond);
}

/* Takes `lanes` on until they escape or reach the limit. */
void race(inout Orbit o, Place at, bvec4 lanes, int fuel, const bool finds_cycles)
{
    Arguments args = arguments_at(at);
    args.z = o.z;
    CycleSearch search = CycleSearch(o.z, 0);
    uvec4 least = uvec4(-ivec4(lanes));
    ivec4 steps = o.outcome.steps;
    while (fuel > 0) {
        UNROLLED(k, WATCHED_STEPS) {
            args.z = formula_step(args);
            least = min(least, mark(args.z, k));
        }
        ivec4 within = ivec4(least) >> 31;
        steps += within & WATCHED_STEPS;
        if (finds_cycles)
            steps = mix(steps, ivec4(orbit.limit), both(bvec4(within), has_cycled(search, args.z)));
        ivec4 open = within & (steps - orbit.limit);
        UNTIL((open.x | open.y | open.z | open.w) >= 0);
    }
    bvec4 escaped = both(lanes, greaterThanEqual(ivec4(least), ivec4(0)));
    o.z = pick(lanes, args.z, o.z);
    o.outcome.steps = steps + mix(ivec4(0), ivec4(least & STEP_BITS) + 1, escaped);
    o.outcome.norm = mix(o.outcome.norm, uintBitsToFloat(least + first_beyond), escaped);
}

#if BLIND_STEPS
/* Long orbits are not even counted step by step: a lane stays at the start of the run in which it
 * escaped, and only that run is taken again. */
void advance(inout Orbit o, Place at, int fuel)
{
    Arguments args = arguments_at(at);
    CycleSearch search = CycleSearch(o.z, 0);
    bvec4 running = unfinished(o);
    while (fuel > 0) {
        args.z = o.z;
        UNROLLED(k, BLIND_STEPS)
            args.z = formula_step(args);
        running = both(running, goes_on(norm(args.z)));
        o.z = pick(running, args.z, o.z);
        ivec4 steps =
            mix(o.outcome.steps + BLIND_STEPS, ivec4(orbit.limit), has_cycled(search, args.z));
        o.outcome.steps = mix(o.outcome.steps, steps, running);
        running = both(running, within_limit(o.outcome));
        UNTIL(!any(running));
    }
    race(o, at, both(unfinished(o), not(running)), fuel + BLIND_STEPS, false);
}
#else
void advance(inout Orbit o, Place at, int fuel)
{
    race(o, at, unfinished(o), fuel, true);
}
#endif
