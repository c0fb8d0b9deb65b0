/* Iterates formulas whose orbits only grow once past the bailout, when only counts are wanted.
 * No lane then needs to be stopped: its count is the number of norms within the bailout, and the
 * norm that it escaped with is the least of the others. */

/* Takes `lanes` on until they escape or reach the limit. */
void race(inout Orbit o, Place at, bvec4 lanes, int fuel, const bool finds_cycles)
{
    Arguments args = arguments_at(at);
    args.z = pick(lanes, o.z, Complex(real(INFINITE), real(0)));
    CycleSearch search = CycleSearch(o.z, 0);
    /* Measured from here without sign, norms within the bailout come after all others. */
    uint first_beyond = floatBitsToUint(orbit.escape_norm) + 1;
    uvec4 least = uvec4(floatBitsToUint(INFINITE) - first_beyond);
    ivec4 steps = o.outcome.steps;
    bvec4 within = lanes;
    while (fuel > 0) {
        UNROLLED(k, WATCHED_STEPS) {
            args.z = formula_step(args);
            vec4 size = norm(args.z);
            within = goes_on(size);
            steps += ivec4(within);
            least = min(least, floatBitsToUint(size) - first_beyond);
        }
        if (finds_cycles)
            steps = mix(steps, ivec4(orbit.limit), both(within, has_cycled(search, args.z)));
        UNTIL(!any(both(within, lessThan(steps, ivec4(orbit.limit)))));
    }
    bvec4 escaped = both(lanes, not(within));
    o.z = pick(lanes, args.z, o.z);
    o.outcome.steps = steps + ivec4(escaped);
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
