/* Orbits iterated as they are written, in floats or doubles. */
struct Orbit {
    Complex z;
    Slopes slopes;
    Outcome outcome;
};

/* What a resumable kernel keeps, besides the outcome. */
#define ORBIT_STATE(KEEP, o) \
    KEEP(o.z);               \
    UNROLLED(i, SLOPE_COUNT) KEEP(o.slopes.along[i])

Arguments arguments_at(Place at)
{
    Arguments args;
    args.pixel = pixel_at(unscaled(at));
    args.n = real(0);
    return args;
}

Orbit begin(Place at)
{
    Arguments args = arguments_at(at);
    Orbit o;
    o.z = formula_start(args);
    o.outcome = first_outcome(o.z);
    o.slopes = o.outcome.slopes;
#if SLOPE_COUNT
    UNROLLED(i, SLOPE_COUNT)
    {
        args.dpixel = along_axis(i, unscaled(at).unit);
        o.slopes.along[i] = formula_start_slope(args);
    }
#endif
    return o;
}

bvec4 unfinished(Orbit o)
{
    return both(goes_on(o.outcome.norm), within_limit(o.outcome));
}

/* Brent's cycle search: z is compared with where it was at the last power of two of trips. An
 * orbit that returns to within rounding will never escape. */
struct CycleSearch {
    Complex landmark;
    int trips;
};

bvec4 drop_cycles(inout CycleSearch search, inout Outcome outcome, bvec4 running, Complex z)
{
#if FINDS_CYCLES
    real gap = abs(z.x - search.landmark.x) + abs(z.y - search.landmark.y);
    bvec4 returned = lessThanEqual(gap, abs(z.x) * TERMS(2.4e-7, 4.4e-16) + 1e-30);
    outcome.steps = mix(outcome.steps, ivec4(orbit.limit), both(running, returned));
    search.trips++;
    search.landmark = pick(bvec4((search.trips & (search.trips - 1)) == 0), z, search.landmark);
#endif
    return both(running, within_limit(outcome));
}

bvec4 watched_steps(inout Orbit o, Place at, bvec4 running)
{
    Arguments args = arguments_at(at);
    args.z = o.z;
    UNROLLED(k, WATCHED_STEPS)
    {
        args.n = real(o.outcome.steps);
        o.slopes = step_slopes(args, o.slopes, unscaled(at).unit);
        Complex from = args.z;
        note_origin(o.outcome, running, from);
        args.z = formula_step(args);
        Complex move = Complex(args.z.x - from.x, args.z.y - from.y);
        running = observe(o.outcome, running, args, norm(NEWTON != 0 ? move : args.z), o.slopes);
    }
    o.z = args.z;
    return running;
}

#if BLIND_STEPS
/* Where an orbit past the bailout can never come back, steps need no watching: a lane stays at the
 * start of the run in which it escaped, and only that run is taken again with care. */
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
        o.outcome.steps += ivec4(running) * BLIND_STEPS;
        running = drop_cycles(search, o.outcome, running, o.z);
        UNTIL(!any(running));
    }

    Complex paused_z = o.z;
    bvec4 escaping = both(unfinished(o), not(running));
    fuel += BLIND_STEPS;
    while (fuel > 0) {
        escaping = both(watched_steps(o, at, escaping), within_limit(o.outcome));
        UNTIL(!any(escaping));
    }
    o.z = pick(running, paused_z, o.z);
}
#else
void advance(inout Orbit o, Place at, int fuel)
{
    CycleSearch search = CycleSearch(o.z, 0);
    bvec4 running = unfinished(o);
    while (fuel > 0) {
        running = watched_steps(o, at, running);
        running = drop_cycles(search, o.outcome, running, o.z);
        UNTIL(!any(running));
    }
}
#endif

bool is_finished(Orbit o)
{
    return !any(unfinished(o));
}

bool is_starved(Orbit o)
{
    return false;
}
