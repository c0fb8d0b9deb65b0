/* Floats with exponents of their own, for differences far below 1e-38. */

/* mantissa * 2^exponent */
struct Wide {
    vec4 mantissa;
    ivec4 exponent;
};

struct WideComplex {
    Wide x, y;
};

/* (x + iy) * 2^exponent, the larger part from 1/2 to 1. */
struct Scaled {
    vec4 x, y;
    ivec4 exponent;
};

Scaled scaled(vec4 x, vec4 y, ivec4 exponent)
{
    ivec4 biased = floatBitsToInt(max(abs(x), abs(y))) >> 23;
    vec4 factor = intBitsToFloat((253 - biased) << 23);
    exponent = max(exponent + biased - 126, ZERO_EXPONENT);
    return Scaled(x * factor, y * factor,
                  mix(exponent, ivec4(ZERO_EXPONENT), equal(biased, ivec4(0))));
}

Scaled scaled(Complex a)
{
    return scaled(a.x, a.y, ivec4(0));
}

Scaled scaled(WideComplex a)
{
    ivec4 exponent = max(a.x.exponent, a.y.exponent);
    return scaled(a.x.mantissa * power_of_two(a.x.exponent - exponent),
                  a.y.mantissa * power_of_two(a.y.exponent - exponent), exponent);
}

Complex floats(Scaled a)
{
    vec4 factor = power_of_two(a.exponent);
    return Complex(a.x * factor, a.y * factor);
}

Scaled pick(bvec4 which, Scaled if_true, Scaled if_false)
{
    return Scaled(mix(if_false.x, if_true.x, which), mix(if_false.y, if_true.y, which),
                  mix(if_false.exponent, if_true.exponent, which));
}

Scaled add(Scaled a, Scaled b)
{
    ivec4 exponent = max(a.exponent, b.exponent);
    vec4 a_factor = power_of_two(a.exponent - exponent),
         b_factor = power_of_two(b.exponent - exponent);
    return scaled(a.x * a_factor + b.x * b_factor, a.y * a_factor + b.y * b_factor, exponent);
}

Wide wide(vec4 mantissa, ivec4 exponent)
{
    Scaled normal = scaled(mantissa, vec4(0), exponent);
    return Wide(normal.x, normal.exponent);
}

WideComplex wide(Scaled a)
{
    return WideComplex(wide(a.x, a.exponent), wide(a.y, a.exponent));
}

Wide negate(Wide a)
{
    return Wide(-a.mantissa, a.exponent);
}

Wide add(Wide a, Wide b)
{
    ivec4 exponent = max(a.exponent, b.exponent);
    return wide(a.mantissa * power_of_two(a.exponent - exponent) +
                    b.mantissa * power_of_two(b.exponent - exponent),
                exponent);
}

WideComplex add(WideComplex a, WideComplex b)
{
    return WideComplex(add(a.x, b.x), add(a.y, b.y));
}

Wide twice(Wide a)
{
    return Wide(a.mantissa, a.exponent + 1);
}

Wide subtract(Wide a, Wide b)
{
    return add(a, negate(b));
}

/* Left for the next sum to normalise. */
Wide multiply(Wide a, Wide b)
{
    return Wide(a.mantissa * b.mantissa, max(a.exponent + b.exponent, ZERO_EXPONENT));
}

Wide absolute(Wide a)
{
    return Wide(abs(a.mantissa), a.exponent);
}

Wide sign_of(Wide a)
{
    return Wide(sign_of(a.mantissa), ivec4(0));
}

Wide abs_change(Wide a, Wide change)
{
    Wide outward = multiply(sign_of(a), change);
    Wide moved = add(absolute(a), outward), folded = negate(add(absolute(a), moved));
    bvec4 crosses = lessThan(moved.mantissa, vec4(0));
    return Wide(mix(outward.mantissa, folded.mantissa, crosses),
                mix(outward.exponent, folded.exponent, crosses));
}

#define Number Wide
#define Pair WideComplex
#define NUMBER(value) wide(vec4(value), ivec4(0))

struct WideArguments {
    WideComplex z, pixel, dz, dpixel;
    Wide taps[TAP_COUNT];
};

WideComplex formula_start_change(WideArguments args)
{
    FORMULA_START_CHANGE;
}

#if EXTENDED
WideComplex formula_change(WideArguments args)
{
    FORMULA_CHANGE;
}

#if SLOPE_COUNT
WideComplex formula_slope(WideArguments args)
{
    FORMULA_SLOPE;
}
#endif
#endif
