/* From samples to colours. */
TABLE(palette_table, 6);
WORD_TABLE(histogram_table, 7);

vec4 share_below(Samples samples)
{
    vec4 position = bin_position(samples, imageLoad(histogram_table, 0).x), low, high;
    ivec4 bins = FIRST_SHARE + bin_at(position);
    UNROLLED(lane, 4) {
        low[lane] = uintBitsToFloat(imageLoad(histogram_table, bins[lane]).x);
        high[lane] = uintBitsToFloat(imageLoad(histogram_table, bins[lane] + 1).x);
    }
    /* Whole counts tie, and none of a tie is below the rest. */
    vec4 within = mix(fract(position), vec4(0), equal(samples.part, vec4(0)));
    return min(mix(low, high, within), 0.99999);
}

/* What the palette's position is a multiple of. */
vec4 measure(Samples samples, const int coloring)
{
    if (coloring == COLORING_HISTOGRAM)
        return share_below(samples);
    if (coloring == COLORING_TRAP)
        return samples.turn + 0.5;
    if (coloring == COLORING_ROOT)
        return samples.turn + vec4(lessThanEqual(samples.turn, vec4(-3 / TAU)));
    if (CURVE == CURVE_SQRT)
        return sqrt(max(samples.count, 0));
    return CURVE == CURVE_LOG ? log(1 + max(samples.count, 0)) : samples.count;
}

/* How far through its period one channel of the palette is. */
vec4 turns(Samples samples, const int coloring, const int c)
{
    if (coloring != COLORING_SMOOTH && coloring != COLORING_BANDED)
        return color.phase[c] + color.rate[c] * measure(samples, coloring);
    float rate = color.rate[c] * color.density;
    if (LONG_ORBITS == 0 || CURVE != CURVE_LINEAR)
        return color.phase[c] + rate * measure(samples, coloring);
    vec4 wrapped = vec4(samples.whole * int(color.step[c])) * exp2(-32.0);
    return wrapped + (color.phase[c] + rate * samples.part);
}

/* cos(2 pi x), within 5e-5. */
vec4 quick_cosine(vec4 x)
{
    x -= roundEven(x);
    vec4 s = x * x;
    return 0.999958232 + s * (-19.730842 + s * (64.6694411 + s * (-82.3780329 + s * 45.5955485)));
}

/* sin(2 pi x), within 2e-5. */
vec4 quick_sine(vec4 x)
{
    x -= roundEven(x);
    vec4 s = x * x;
    return x *
           (6.28316074 + s * (-41.3367821 + s * (81.4467147 + s * (-74.9030857 + s * 33.5357062))));
}

Rgb palette(Samples samples, const int coloring)
{
    Rgb rgb;
#if GRADIENT
    ivec4 entry =
        ivec4(fract(turns(samples, coloring, 0)) * GRADIENT_ENTRIES) & (GRADIENT_ENTRIES - 1);
    UNROLLED(lane, 4) {
        vec4 found = uintBitsToFloat(imageLoad(palette_table, entry[lane]));
        EACH_CHANNEL(c)
            rgb.channel[c][lane] = found[c];
    }
#else
    EACH_CHANNEL(c) {
        /* Channels that turn at one rate are all mixtures of the same cosine and sine. */
        vec4 x = turns(samples, coloring, ONE_RATE != 0 ? 0 : c);
        rgb.channel[c] = color.a[c] + color.b[c] * quick_cosine(x);
        if (ONE_RATE != 0 && c > 0)
            rgb.channel[c] += color.quarter_b[c] * quick_sine(x);
        if (CLAMPS_PALETTE != 0)
            rgb.channel[c] = clamp(rgb.channel[c], 0, 1);
    }
#endif
    return rgb;
}

Rgb lit_palette(Samples samples, const int coloring)
{
    Rgb rgb = palette(samples, coloring);
    if (coloring != COLORING_TRAP && coloring != COLORING_ROOT)
        return rgb;
    vec4 darkness =
        coloring == COLORING_TRAP ? color.falloff * samples.trap : color.density * samples.count;
    vec4 light = exp(clamp(-darkness, -80, 80));
    EACH_CHANNEL(c)
        rgb.channel[c] = min(rgb.channel[c] * light, 1);
    return rgb;
}

/* In sRGB. */
Rgb shade(Samples samples)
{
    Rgb rgb = lit_palette(samples, COLORING);
    Rgb inside =
        INSIDE_IS_TRAP != 0 ? lit_palette(samples, COLORING_TRAP) : flat_color(color.inside.rgb);
    vec4 edge = clamp(samples.distance / color.outline, 1e-30, 1);
    vec4 glow = exp(-min(samples.distance / color.glow, 80));
    EACH_CHANNEL(c) {
        if (OUTLINE != 0)
            rgb.channel[c] *= pow(edge, vec4(0.4));
        if (GLOW != 0)
            rgb.channel[c] += (color.glow_color[c] - rgb.channel[c]) * glow;
        rgb.channel[c] = mix(inside.channel[c], rgb.channel[c], samples.escaped);
    }
    return rgb;
}
