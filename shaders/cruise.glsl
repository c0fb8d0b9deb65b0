/* The usual gait: single steps in plain floats. It ends with advance(), which picks the gait. */
TABLE(block_table, 5);

/* A block holds the taps of BLOCK_STEPS + 1 points, then the sizes of delta and of the pixel's
 * delta below which a long skip follows it. */
const int HINT_WORD = (BLOCK_STEPS + 1) * TAP_COUNT, BLOCK_TEXELS = (HINT_WORD + 2 + 3) / 4;

float block_word(int lead, int word)
{
    return uintBitsToFloat(imageLoad(block_table, lead * BLOCK_TEXELS + word / 4)[word % 4]);
}

void load_taps(inout Arguments args, int lead, int step)
{
    UNROLLED(tap, TAP_COUNT)
        args.taps[tap] = vec4(block_word(lead, step * TAP_COUNT + tap));
    args.z = Complex(args.taps[0], args.taps[1]);
}

Complex add(Complex a, Complex b)
{
    return Complex(a.x + b.x, a.y + b.y);
}

/* Takes the leading group through one block. `delta` and `slopes` stand in for those of `o`. */
void cruise_block(inout Orbit o, Place offset, inout Complex delta, inout Slopes slopes)
{
    int lead = largest(o.at), room = steps_left(lead);
    bvec4 group = leading_group(o), running = group;
    ivec4 next = ivec4(CRITICAL_ORBIT);
    Arguments args, seen;
    args.pixel = anchor();
    args.dpixel = Complex(offset.x, offset.y);
    args.dz = delta;
    load_taps(args, lead, 0);
    seen.pixel = pixel_at(offset);
    seen.z = add(args.z, delta);
    Complex rebased = delta;
    Slopes moving_slopes = slopes;
    [[BLOCK_UNROLLING]] for (int step = 1; step <= BLOCK_STEPS; step++)
    {
        note_origin(o.outcome, running, seen.z);
        moving_slopes = step_slopes(seen, moving_slopes, offset.unit);
        args.dz = formula_change(args);
        load_taps(args, lead, step);
        seen.z = add(args.z, args.dz);
        seen.n = vec4(o.outcome.steps);

        Complex reference = Complex(args.taps[NEAR_TAP], args.taps[NEAR_TAP + 1]);
        Complex near = add(reference, args.dz);
        float least = step < room ? norm(reference).x * exp2(-2.0 * REBASE_BITS) : INFINITE;
        if (OFF_CENTER != 0) {
            rebased = pick(running, near, rebased);
            next = mix(next, ivec4(args.taps[ORBIT_TAP]), running);
        }
        running = both(observe(o.outcome, running, seen, norm(seen.z), moving_slopes),
                       greaterThanEqual(norm(near), vec4(least)));
    }
    if (OFF_CENTER == 0)
        rebased = o.outcome.z;

    /* Lanes that lose little by rebasing join those that wait, so that the quad moves as one. */
    move_group(o, group, mix(next, ivec4(lead + ORBIT_COUNT), running));
    bool some_wait = any(equal(o.at, next));
    bvec4 joins = both(bvec4(some_wait), lessThan(size_of(rebased), 8 * size_of(args.dz)));
    joins = both(both(running, joins), notEqual(o.at, ivec4(FINISHED)));
    o.at = mix(o.at, next, joins);

    delta = pick(group, pick(both(running, not(joins)), args.dz, rebased), delta);
    UNROLLED(i, SLOPE_COUNT)
        slopes.along[i] = pick(group, o.outcome.slopes.along[i], slopes.along[i]);
}

void cruise(inout Orbit o, Place at, inout int fuel)
{
    Place offset = unscaled(at);
    float pixel_size = largest(size_of(Complex(offset.x, offset.y)));
    vec4 tiny = power_of_two(ivec4(orbit.tiny_exponent));
    Complex delta = floats(o.delta);
    Slopes slopes;
    UNROLLED(i, SLOPE_COUNT)
        slopes.along[i] = floats(o.slopes[i]);
    bvec4 moved = bvec4(false);
    while (fuel > 0) {
        int lead = largest(o.at);
        moved = either(moved, leading_group(o));
        cruise_block(o, offset, delta, slopes);

        bvec4 group = leading_group(o);
        vec4 size = size_of(delta);
        bool can_skip = largest(o.at) > lead && pixel_size <= block_word(lead, HINT_WORD + 1) &&
                        !any(both(group, greaterThan(size, vec4(block_word(lead, HINT_WORD)))));
        bool must_crawl = EXTENDED != 0 && any(both(group, lessThan(size, tiny)));
        o.cruising = !can_skip && !must_crawl;
        UNTIL(!o.cruising || !can_move(o));
    }
    o.delta = pick(moved, scaled(delta), o.delta);
    UNROLLED(i, SLOPE_COUNT)
        o.slopes[i] = pick(moved, scaled(slopes.along[i]), o.slopes[i]);
}

void advance(inout Orbit o, Place at, int fuel)
{
    while (fuel > 0) {
        if (!o.cruising) {
            bool skipped = true;
            while (fuel > 0) {
                skipped = skip(o, at, fuel);
                UNTIL(!skipped || !can_move(o));
            }
            o.cruising = !skipped;
#if EXTENDED
            bvec4 tiny = lessThanEqual(o.delta.exponent, ivec4(orbit.tiny_exponent));
            if (!skipped && any(both(leading_group(o), tiny))) {
                o.cruising = false;
                crawl(o, at);
                fuel -= 2 * BLOCK_STEPS;
            }
#endif
        }
        if (o.cruising)
            cruise(o, at, fuel);
        UNTIL(!can_move(o));
    }
}
