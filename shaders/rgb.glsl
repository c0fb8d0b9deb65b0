/* A quad's colours, in sRGB or in linear light. */
struct Rgb {
    vec4 channel[3];
};

#define EACH_CHANNEL(c) UNROLLED(c, 3)

Rgb flat_color(vec3 color)
{
    return Rgb(vec4[3](color.rrrr, color.gggg, color.bbbb));
}

/* t^2.4 as t^2 times a polynomial in sqrt(t), within 0.003 of an 8-bit level. */
Rgb to_linear(Rgb rgb)
{
    EACH_CHANNEL(c) {
        vec4 value = rgb.channel[c], t = value * (1 / 1.055) + 0.055 / 1.055, s = sqrt(t);
        vec4 rest = 0.678589103 + s * (-0.372614395 + s * 0.088009887);
        rest = 0.0372656737 + s * (1.32246215 + s * (-0.753708455 + s * rest));
        rgb.channel[c] = mix(t * t * rest, value * (1 / 12.92), lessThan(value, vec4(0.04045)));
    }
    return rgb;
}

Rgb to_srgb(Rgb rgb)
{
    EACH_CHANNEL(c) {
        vec4 light = clamp(rgb.channel[c], 0, 1);
        vec4 curved = 1.055 * exp2(quick_log2(light) * (1 / 2.4)) - 0.055;
        rgb.channel[c] = mix(curved, light * 12.92, lessThan(light, vec4(0.0031308)));
    }
    return rgb;
}
