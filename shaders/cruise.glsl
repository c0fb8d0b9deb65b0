/* Single steps in plain floats, each tested for an escape and for the need to rebase. */

/* Takes the leading group through one block. */
void cruise_block(inout Orbit o, inout Motion motion, Place offset)
{
    int lead = largest(o.at), room = steps_left(lead);
    bvec4 group = leading_group(o), running = group;
    ivec4 next = ivec4(CRITICAL_ORBIT);
    Arguments args, seen;
    args.pixel = anchor();
    args.dpixel = Complex(offset.x, offset.y);
    args.dz = motion.delta;
    load_taps(args, lead, 0);
    seen.pixel = pixel_at(offset);
    seen.z = add(args.z, args.dz);
    float close = seeks_cycles(o) ? exp2(float(CLOSE_EXPONENT)) : 0;
    Complex rebased = args.dz;
    Slopes slopes = motion.slopes;
    [[BLOCK_UNROLLING]] for (int step = 1; step <= BLOCK_STEPS; step++)
    {
        note_origin(o.outcome, running, seen.z);
        slopes = step_slopes(seen, slopes, offset.unit);
        args.dz = formula_change(args);
        load_taps(args, lead, step);
        seen.z = add(args.z, args.dz);
        seen.n = vec4(o.outcome.steps);

        Complex reference = Complex(args.taps[NEAR_TAP], args.taps[NEAR_TAP + 1]);
        Complex near = add(reference, args.dz);
        float nearness = size_of(reference).x;
        float free = nearness < close ? nearness * exp2(-float(FREE_BITS)) : INFINITE;
        float least = step < room ? norm(reference).x * rebase_ratio : INFINITE;
        if (OFF_CENTER != 0) {
            rebased = pick(running, near, rebased);
            next = mix(next, ivec4(args.taps[ORBIT_TAP]), running);
        }
        running = both(observe(o.outcome, running, seen, norm(seen.z), slopes),
                       greaterThanEqual(norm(near), vec4(least)));
        running = both(running, lessThanEqual(abs(args.dz.x), vec4(free)));
    }
    if (OFF_CENTER == 0)
        rebased = o.outcome.z;

    /* Lanes that lose little by rebasing join those that wait, so that the quad moves as one. */
    move_group(o, group, mix(next, ivec4(lead + ORBIT_COUNT), running));
    bool some_wait = any(equal(o.at, next));
    bvec4 joins = both(bvec4(some_wait), lessThan(size_of(rebased), 8 * size_of(args.dz)));
    joins = both(both(running, joins), notEqual(o.at, ivec4(FINISHED)));
    o.at = mix(o.at, next, joins);

    Complex delta = pick(both(running, not(joins)), args.dz, rebased);
    motion = pick(group, Motion(delta, o.outcome.slopes), motion);
}

void cruise(inout Orbit o, inout Motion motion, Place offset, inout bvec4 moved, inout int fuel)
{
    while (fuel > 0) {
        int lead = largest(o.at);
        moved = either(moved, leading_group(o));
        cruise_block(o, motion, offset);

        bvec4 group = leading_group(o);
        float size = group_size(group, motion.delta, offset);
        bool went_on = largest(o.at) > lead;
        bool leaves = size <= (went_on ? block_word(lead, SKIP_WORD) : exp2(float(CLOSE_EXPONENT)));
        leaves = any(bvec2(leaves, must_crawl(group, motion.delta)));
        /* With a margin, since each change of gait costs a trip. */
        bool calm = all(bvec3(GLIDES, went_on, size < block_word(lead, CALM_WORD) / 16));
        o.gait = leaves ? CHOOSE : calm ? GLIDE : CRUISE;
        UNTIL(o.gait != CRUISE || !can_move(o));
    }
}
