/* Moves a perturbed orbit on, in the quickest gait that is safe. */

void choose_gait(inout Orbit o, Place at, inout int fuel)
{
    bool skipped = true;
    while (fuel > 0) {
        skipped = skip(o, at, fuel);
        UNTIL(!skipped || !can_move(o));
    }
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
            choose_gait(o, at, fuel);
        if (o.gait != CHOOSE)
            move_in_floats(o, unscaled(at), fuel);
        UNTIL(!can_move(o));
    }
}
