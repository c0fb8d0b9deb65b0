/* The quickest gait: while differences are so small that the formula is linear in them, many steps
 * are one product, delta = A delta + B pixel_delta. src/render/skips.h describes the table. */
TABLE(skip_table, 7);

const int SKIP_TEXELS = 3 + HAS_TRAP;

Scaled transform(vec4 a, int a_exponent, Scaled z, vec4 b, int b_exponent, Scaled c)
{
    ivec4 z_exponent = z.exponent + a_exponent, c_exponent = c.exponent + b_exponent;
    ivec4 exponent = max(z_exponent, c_exponent);
    vec4 z_factor = power_of_two(z_exponent - exponent);
    vec4 c_factor = power_of_two(c_exponent - exponent);
    return scaled((a.x * z.x + a.y * z.y) * z_factor + (b.x * c.x + b.y * c.y) * c_factor,
                  (a.z * z.x + a.w * z.y) * z_factor + (b.z * c.x + b.w * c.y) * c_factor,
                  exponent);
}

/* Takes the longest skip that is valid for the whole leading group; false if there is none. */
bool skip(inout Orbit o, Place at, inout int fuel)
{
    int lead = largest(o.at), block = block_of(lead);
    bvec4 group = leading_group(o);
    Scaled dpixel = pixel_delta(at);
    int delta_size = largest(mix(ivec4(ZERO_EXPONENT), o.delta.exponent, group));
    int pixel_size = largest(dpixel.exponent);
    int allowed_steps = orbit.limit - largest(mix(ivec4(0), o.outcome.steps, group));

    /* From the float's exponent, which lavapipe finds faster than findLSB(). */
    int level = (floatBitsToInt(float(block & -block)) >> 23) - 127;
    level = (block == 0 ? FIRST_STAGE_LEVEL : level) + 1;
    int entry;
    ivec4 head;
    bool valid;
    do {
        level--;
        fuel--;
        entry = ((2 * block + (1 << level) - 1) * ORBIT_COUNT + orbit_of(lead)) * SKIP_TEXELS;
        head = ivec4(imageLoad(skip_table, entry));
        valid = delta_size <= head.x && pixel_size <= head.y &&
                (HAS_TRAP == 0 || BLOCK_STEPS << level <= allowed_steps);
    } while (!valid && level > 0);

    group = both(group, bvec4(valid));
    vec4 a = uintBitsToFloat(imageLoad(skip_table, entry + 1));
    vec4 b = uintBitsToFloat(imageLoad(skip_table, entry + 2));
    o.delta = pick(group, transform(a, head.z, o.delta, b, head.w, dpixel), o.delta);
    UNROLLED(i, SLOPE_COUNT) {
        Scaled slope = transform(a, head.z, o.slopes[i], b, head.w, unit_along(i, at));
        o.slopes[i] = pick(group, slope, o.slopes[i]);
    }
#if HAS_TRAP
    vec4 trap = uintBitsToFloat(imageLoad(skip_table, entry + 3));
    note_trap(o.outcome, group, trap.xxxx, Complex(trap.yyyy, trap.zzzz));
#endif
    o.outcome.steps += ivec4(group) * (BLOCK_STEPS << level);
    move_group(o, group, ivec4(lead + (ORBIT_COUNT << level)));
    return valid;
}
