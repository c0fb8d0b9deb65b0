/* Orbits iterated as they are written, in floats or doubles. */
struct Orbit {
    Complex z;
    Slopes slopes;
    Outcome outcome;
};

/* What a resumable kernel keeps, besides the outcome. */
#define ORBIT_STATE(KEEP, o) \
    KEEP(o.z);               \
    UNROLLED(i, SLOPE_COUNT) \
    KEEP(o.slopes.along[i])

Arguments arguments_at(Place at)
{
    Arguments args;
    args.pixel = pixel_at(unscaled(at));
    args.n = real(0);
    return args;
}

/* The Mandelbrot set's main cardioid and its period-2 disc, whose orbits settle slowest. */
bvec4 in_main_bodies(Complex c)
{
    real x = c.x - 0.25, square = x * x + c.y * c.y;
    return either(lessThan(square * (square + x), 0.25 * c.y * c.y),
                  lessThan((c.x + 1) * (c.x + 1) + c.y * c.y, real(0.0625)));
}

Orbit begin(Place at)
{
    Arguments args = arguments_at(at);
    Orbit o;
    o.z = formula_start(args);
    o.outcome = first_outcome(o.z);
    o.slopes = o.outcome.slopes;
    if (IS_MANDELBROT != 0 && HAS_TRAP == 0)
        o.outcome.steps = ivec4(in_main_bodies(args.pixel)) * orbit.limit;
#if SLOPE_COUNT
    UNROLLED(i, SLOPE_COUNT) {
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

bvec4 has_cycled(inout CycleSearch search, Complex z)
{
#if !FINDS_CYCLES
    return bvec4(false);
#elif DOUBLES
    real gap = abs(z.x - search.landmark.x) + abs(z.y - search.landmark.y);
    bvec4 returned = lessThanEqual(gap, abs(z.x) * 1e-15);
#else
    ivec4 changed_bits = floatBitsToInt(z.x) ^ floatBitsToInt(search.landmark.x) |
                         floatBitsToInt(z.y) ^ floatBitsToInt(search.landmark.y);
    bvec4 returned = equal(changed_bits >> 2, ivec4(0));
#endif
#if FINDS_CYCLES
    search.trips++;
    search.landmark = pick(bvec4((search.trips & (search.trips - 1)) == 0), z, search.landmark);
    return returned;
#endif
}

bool is_finished(Orbit o)
{
    return !any(unfinished(o));
}

bool is_starved(Orbit o)
{
    return false;
}
