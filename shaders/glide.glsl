/* Single steps in plain floats, with no tests at all: while differences stay well below the
 * reference, no lane can escape or need to rebase. */
TABLE(block_table, 5);

/* A block holds the taps of BLOCK_STEPS + 1 points, then two sizes of difference: below the first
 * it can be glided through, and below the second a long skip follows it. */
const int CALM_WORD = (BLOCK_STEPS + 1) * TAP_COUNT, SKIP_WORD = CALM_WORD + 1;
const int BLOCK_TEXELS = SKIP_WORD / 4 + 1;

/* The parts of an Orbit that move, as plain floats. */
struct Motion {
    Complex delta;
    Slopes slopes;
};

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

/* How large the differences of a group are, its pixels' own included. */
float group_size(bvec4 group, Complex delta, Place offset)
{
    return max(largest(mix(vec4(0), size_of(delta), group)),
               largest(size_of(Complex(offset.x, offset.y))));
}

bool must_crawl(bvec4 group, Complex delta)
{
    return EXTENDED != 0 &&
           any(both(group, lessThan(size_of(delta), power_of_two(ivec4(orbit.tiny_exponent)))));
}

Motion glide_block(Motion motion, Place offset, int lead)
{
    Arguments args, seen;
    args.pixel = anchor();
    args.dpixel = Complex(offset.x, offset.y);
    seen.pixel = pixel_at(offset);
    [[BLOCK_UNROLLING]] for (int step = 0; step < BLOCK_STEPS; step++)
    {
        load_taps(args, lead, step);
        args.dz = motion.delta;
        seen.z = add(args.z, args.dz);
        motion.slopes = step_slopes(seen, motion.slopes, offset.unit);
        motion.delta = formula_change(args);
    }
    return motion;
}

Motion pick(bvec4 which, Motion if_true, Motion if_false)
{
    if_false.delta = pick(which, if_true.delta, if_false.delta);
    UNROLLED(i, SLOPE_COUNT)
        if_false.slopes.along[i] = pick(which, if_true.slopes.along[i], if_false.slopes.along[i]);
    return if_false;
}

/* Takes the leading group through as many calm blocks as follow, and sets the next gait. */
void glide(inout Orbit o, inout Motion motion, Place offset, inout int fuel)
{
    int first = largest(o.at), lead = first;
    bvec4 group = leading_group(o);
    int allowed_steps = orbit.limit - largest(mix(ivec4(0), o.outcome.steps, group));
    float size = group_size(group, motion.delta, offset);
    while (fuel > 0) {
        bool calm = size < block_word(lead, CALM_WORD);
        motion = pick(both(group, bvec4(calm)), glide_block(motion, offset, lead), motion);
        size = group_size(group, motion.delta, offset);
        bool leaves =
            any(bvec3(size <= block_word(lead, SKIP_WORD), must_crawl(group, motion.delta),
                      block_of(lead - first) * BLOCK_STEPS + BLOCK_STEPS >= allowed_steps));
        o.gait = !calm ? CRUISE : leaves ? CHOOSE : GLIDE;
        lead += calm ? ORBIT_COUNT : 0;
        UNTIL(o.gait != GLIDE);
    }
    o.outcome.steps += ivec4(group) * (block_of(lead - first) * BLOCK_STEPS);
    move_group(o, group, ivec4(lead));
}
