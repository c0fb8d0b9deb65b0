/* Iterates any formula, noting every step. */
void advance(inout Orbit o, Place at, int fuel)
{
    Arguments args = arguments_at(at);
    CycleSearch search = CycleSearch(o.z, 0);
    while (fuel > 0) {
        bvec4 running = unfinished(o);
        UNROLLED(k, WATCHED_STEPS) {
            args.z = o.z;
            args.n = real(o.outcome.steps);
            note_origin(o.outcome, running, o.z);
            o.slopes = step_slopes(args, o.slopes, unscaled(at).unit);
            Complex to = formula_step(args), move = Complex(to.x - o.z.x, to.y - o.z.y);
            o.z = args.z = to;
            running = observe(o.outcome, running, args, norm(NEWTON != 0 ? move : to), o.slopes);
        }
        bvec4 cycled = both(running, has_cycled(search, o.z));
        o.outcome.steps = mix(o.outcome.steps, ivec4(orbit.limit), cycled);
        UNTIL(!any(unfinished(o)));
    }
}
