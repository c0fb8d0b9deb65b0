/* Moves a perturbed orbit on, in the quickest gait that is safe. */

/* Brent's search, among the lanes that have just rebased. */
void drop_cycles(inout Orbit o)
{
    bvec4 rebased = lessThan(uvec4(o.at), uvec4(ORBIT_COUNT));
    rebased = both(rebased, greaterThan(o.outcome.steps, o.landmark_steps));
    vec4 factor = power_of_two(o.landmark.exponent - o.delta.exponent);
    vec4 gap = abs(o.delta.x - o.landmark.x * factor) + abs(o.delta.y - o.landmark.y * factor);
    bvec4 cycled = both(rebased, lessThan(gap, vec4(exp2(-19.0))));
    o.at = mix(o.at, ivec4(FINISHED), cycled);

    bvec4 due = greaterThan(o.outcome.steps - o.landmark_steps, o.landmark_steps >> 2);
    o.landmark = pick(both(rebased, due), o.delta, o.landmark);
    o.landmark_steps = mix(o.landmark_steps, o.outcome.steps, both(rebased, due));
}

void choose_gait(inout Orbit o, Place at, inout int fuel)
{
    bool skipped = true;
    while (fuel > 0) {
        skipped = skip(o, at, fuel);
        UNTIL(!skipped || !can_move(o));
    }
    o.stops += int(!skipped);
    o.gait = skipped ? CHOOSE : GLIDES ? GLIDE : CRUISE;
#if EXTENDED
    bvec4 tiny = lessThanEqual(o.delta.exponent, ivec4(orbit.tiny_exponent));
    if (!skipped && any(both(leading_group(o), tiny))) {
        o.gait = CHOOSE;
        crawl(o, at);
        fuel -= 2 * BLOCK_STEPS;
    }
#endif
}

void move_in_wide_range(inout Orbit o, Place at, inout int fuel)
{
    while (fuel > 0) {
        if (HAS_TRAP == 0)
            drop_cycles(o);
        if (can_move(o))
            choose_gait(o, at, fuel);
        UNTIL(o.gait != CHOOSE || !can_move(o));
    }
}

void move_in_floats(inout Orbit o, Place offset, inout int fuel)
{
    Motion motion;
    motion.delta = floats(o.delta);
    UNROLLED(i, SLOPE_COUNT)
        motion.slopes.along[i] = floats(o.slopes[i]);
    /* A lane that only waits may hold a difference that floats cannot. */
    bvec4 moved = leading_group(o);
    while (fuel > 0) {
        if (GLIDES && o.gait == GLIDE)
            glide(o, motion, offset, fuel);
        if (o.gait == CRUISE)
            cruise(o, motion, offset, moved, fuel);
        UNTIL(o.gait == CHOOSE || !can_move(o));
    }
    o.delta = pick(moved, scaled(motion.delta), o.delta);
    UNROLLED(i, SLOPE_COUNT)
        o.slopes[i] = pick(moved, scaled(motion.slopes.along[i]), o.slopes[i]);
}

void advance(inout Orbit o, Place at, int fuel)
{
    while (fuel > 0) {
        if (o.gait == CHOOSE)
            move_in_wide_range(o, at, fuel);
        if (o.gait != CHOOSE)
            move_in_floats(o, unscaled(at), fuel);
        UNTIL(!can_move(o));
    }
}
