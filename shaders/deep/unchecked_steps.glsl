/* Single steps in plain floats, with no tests at all: while differences stay well below the
 * reference, no lane can escape or need to rebase. */
#include "deep/floats.glsl"
Floats unchecked_block(Floats moving, Position offset, int lead, vint steps)
{
    Arguments args, seen;
    enter_block(args, seen, moving.delta, offset, lead);
    [[BLOCK_UNROLLING]] for (int step = 0; step < BLOCK_STEPS; step++)
    {
        set_change(args, moving.delta);
        float_step(args, seen, moving, small_perturbed_step(args), offset, lead, step);
        moving.term_sum = add_term(moving.term_sum, average_term(seen, steps + step + 1));
    }
    return moving;
}

/* Takes the leading group through as many safe blocks as follow, and sets the next mode. */
void unchecked_steps(inout Orbit o, inout Floats moving, Position offset, inout int budget)
{
    int first = largest(o.at), lead = first;
    vbool group = leading_group(o);
    int allowed_steps = steps_allowed(o, group), to_period = steps_to_period(first);
    float size = group_size(group, moving.delta, offset);
    moving.term_sum = o.outcome.term_sum;
    while (budget > 0) {
        int taken = block_of(lead - first) * BLOCK_STEPS;
        vint steps = o.outcome.steps + taken;
        bool is_safe =
            all(bvec2(size < block_word(lead, UNCHECKED_WORD), taken + BLOCK_STEPS < to_period));
        moving =
            pick(both(group, vbool(is_safe)), unchecked_block(moving, offset, lead, steps), moving);
        size = group_size(group, moving.delta, offset);
        bool leaves =
            any(bvec3(size <= block_word(lead, BLA_WORD), needs_extended_range(group, moving.delta),
                      taken + BLOCK_STEPS >= allowed_steps));
        o.mode = !is_safe ? MODE_CHECKED : leaves ? MODE_BLA : MODE_UNCHECKED;
        lead += is_safe ? ORBIT_COUNT : 0;
        UNTIL(o.mode != MODE_UNCHECKED);
    }
    o.outcome.term_sum = moving.term_sum;
    o.outcome.steps += vint(group) * (block_of(lead - first) * BLOCK_STEPS);
    move_group(o, group, vint(lead));
}
