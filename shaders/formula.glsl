/* The scene's formula. Its macros are written by src/render/formula.c. */
#define Number real
#define Pair Complex
#define NUMBER(value) real(value)

/* In the perturbed forms, z and pixel are the reference's and dz and dpixel the differences. */
struct Arguments {
    Complex z, pixel, dz, dpixel;
    real n;
    real taps[TAP_COUNT];
};

scalar slots[SLOT_COUNT + 1];

void load_slots()
{
    UNROLLED(i, SLOT_COUNT)
        slots[i] = UNPACK(i % 2 == 0 ? params.slots[i / 2].xy : params.slots[i / 2].zw);
}

Complex anchor()
{
    return Complex(real(UNPACK(place.anchor.xy)), real(UNPACK(place.anchor.zw)));
}

/* The pixel moves along the real axis for slope 0, and the imaginary axis for slope 1. A conformal
 * formula needs only the first. */
Complex along_axis(int slope, vec4 length)
{
    return slope == 0 ? Complex(real(length), real(0)) : Complex(real(0), real(length));
}

#if SLOPE_COUNT
Complex formula_start_slope(Arguments args)
{
    FORMULA_START_SLOPE;
}

Complex formula_slope(Arguments args)
{
    FORMULA_SLOPE;
}
#endif

#if HAS_TRAP
Complex formula_trap(Arguments args)
{
    FORMULA_TRAP;
}
#endif

#if PERTURBED
Complex formula_change(Arguments args)
{
    FORMULA_CHANGE;
}
#else
Complex formula_start(Arguments args)
{
    FORMULA_START;
}

Complex formula_step(Arguments args)
{
    FORMULA_STEP;
}
#endif

#undef Number
#undef Pair
#undef NUMBER
