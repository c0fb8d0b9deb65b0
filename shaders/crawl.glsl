/* The slowest gait: single steps in extended range, where a difference is too small for floats
 * and the reference passes too near a critical point or a fold to skip. */
#if EXTENDED
TABLE(wide_table, 6);

const int WIDE_STEP_TEXELS = (TAP_COUNT + 1) / 2;

void load_wide_taps(inout WideArguments args, int lead, int step)
{
    int first = (lead * (BLOCK_STEPS + 1) + step) * WIDE_STEP_TEXELS;
    UNROLLED(tap, TAP_COUNT) {
        uvec4 texel = imageLoad(wide_table, first + tap / 2);
        uvec2 words = tap % 2 == 0 ? texel.xy : texel.zw;
        args.taps[tap] = Wide(vec4(uintBitsToFloat(words.x)), ivec4(words.y));
    }
    args.z = WideComplex(args.taps[0], args.taps[1]);
}

void crawl_slopes(inout Orbit o, Place at, bvec4 running, WideArguments args)
{
#if SLOPE_COUNT
    args.z = add(args.z, args.dz);
    args.pixel = add(args.pixel, args.dpixel);
    UNROLLED(i, SLOPE_COUNT) {
        args.dz = wide(o.slopes[i]);
        args.dpixel = wide(unit_along(i, at));
        o.slopes[i] = pick(running, scaled(formula_slope(args)), o.slopes[i]);
    }
#endif
}

#if PURE_POWER
/* A pure power needs no exponents within the step: scaling z and dz by s scales it by s^power. */
Scaled crawl_step(WideArguments wide_args, Scaled delta, Place at)
{
    const int LINEAR_BELOW = -40;
    Scaled z = scaled(wide_args.z);
    ivec4 scale = max(max(z.exponent, delta.exponent), ZERO_EXPONENT / 64);
    ivec4 lifted = max(delta.exponent - scale, LINEAR_BELOW);
    Arguments args;
    args.z = floats(Scaled(z.x, z.y, z.exponent - scale));
    args.dz = floats(Scaled(delta.x, delta.y, lifted));
    args.dpixel = Complex(vec4(0), vec4(0));
    Complex grown = formula_change(args);
    delta = scaled(grown.x, grown.y, (PURE_POWER - 1) * scale + delta.exponent - lifted);
    return ADDS_PIXEL != 0 ? add(delta, pixel_delta(at)) : delta;
}
#else
Scaled crawl_step(WideArguments args, Scaled delta, Place at)
{
    return scaled(formula_change(args));
}
#endif

/* Takes the leading group through one block. */
void crawl(inout Orbit o, Place at)
{
    int lead = largest(o.at), room = steps_left(lead), step = 0;
    bvec4 group = leading_group(o), running = group;
    ivec4 next = ivec4(CRITICAL_ORBIT);
    WideArguments args;
    args.pixel = wide(scaled(anchor()));
    args.dpixel = wide(pixel_delta(at));
    Arguments seen;
    seen.pixel = pixel_at(unscaled(at));
    int fuel = opaque(BLOCK_STEPS + 1);
    while (fuel > 0) {
        load_wide_taps(args, lead, step);
        args.dz = wide(o.delta);
        note_origin(o.outcome, running, floats(add(scaled(args.z), o.delta)));
        crawl_slopes(o, at, running, args);
        Scaled delta = crawl_step(args, o.delta, at);

        load_wide_taps(args, lead, ++step);
        Scaled offset = scaled(WideComplex(args.taps[NEAR_TAP], args.taps[NEAR_TAP + 1]));
        Scaled rebased = add(offset, delta);
        seen.z = floats(add(scaled(args.z), delta));
        seen.n = vec4(o.outcome.steps);
        Slopes slopes;
        UNROLLED(i, SLOPE_COUNT)
            slopes.along[i] = floats(o.slopes[i]);

        bvec4 is_free = greaterThanEqual(delta.exponent, offset.exponent - FREE_BITS);
        is_free = both(is_free, bvec4(seeks_cycles(o) && offset.exponent.x <= CLOSE_EXPONENT));
        Complex near = floats(Scaled(rebased.x, rebased.y, rebased.exponent - offset.exponent));
        bvec4 stays =
            greaterThanEqual(norm(near), norm(Complex(offset.x, offset.y)) * rebase_ratio);
        stays = both(both(stays, not(is_free)), bvec4(step < room));
        o.delta = pick(running, pick(stays, delta, rebased), o.delta);
        if (OFF_CENTER != 0) {
            Wide nearest = args.taps[ORBIT_TAP];
            next = mix(next, ivec4(nearest.mantissa * power_of_two(nearest.exponent)), running);
        }
        running = both(observe(o.outcome, running, seen, norm(seen.z), slopes), stays);
        UNTIL(!any(running) || step == BLOCK_STEPS);
    }
    move_group(o, group, mix(next, ivec4(lead + ORBIT_COUNT), running));
}
#endif
