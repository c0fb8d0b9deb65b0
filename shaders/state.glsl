/* Puts an unfinished orbit by, and takes it up again, one uvec4 at a time. */
layout(binding = 2) buffer States
{
    uvec4 states[];
};

TABLE(old_states, 8);

int state_cursor;

/* It must fit STATE_TEXELS, in params.glsl. */
#define WHOLE_STATE(KEEP, o)                          \
    ORBIT_STATE(KEEP, o);                             \
    KEEP(o.outcome.steps);                            \
    KEEP(o.outcome.norm);                             \
    if (MAY_OVERFLOW != 0)                            \
        KEEP(o.outcome.previous_norm);                \
    if (SLOPE_COUNT > 0 || COLORING == COLORING_ROOT) \
        KEEP(o.outcome.z);                            \
    UNROLLED(i, SLOPE_COUNT)                          \
        KEEP(o.outcome.slopes.along[i]);              \
    if (HAS_TRAP != 0) {                              \
        KEEP(o.outcome.trap);                         \
        KEEP(o.outcome.trapped_z);                    \
    }

uvec4 next_state()
{
#if GPU_SHAPES
    return states[state_cursor++]; /* its compiler may take two bindings for two buffers */
#else
    return imageLoad(old_states, state_cursor++);
#endif
}

void save(ivec4 value)
{
    states[state_cursor++] = uvec4(value);
}

void restore(out ivec4 value)
{
    value = ivec4(next_state());
}

void save(vec4 value)
{
    save(floatBitsToInt(value));
}

void restore(out vec4 value)
{
    value = uintBitsToFloat(next_state());
}

void save(int value)
{
    save(ivec4(value));
}

void restore(out int value)
{
    value = int(next_state().x);
}

#if DOUBLES
void save(dvec4 value)
{
    save(ivec4(unpackDouble2x32(value.x), unpackDouble2x32(value.y)));
    save(ivec4(unpackDouble2x32(value.z), unpackDouble2x32(value.w)));
}

void restore(out dvec4 value)
{
    uvec4 top = next_state(), bottom = next_state();
    value = dvec4(UNPACK(top.xy), UNPACK(top.zw), UNPACK(bottom.xy), UNPACK(bottom.zw));
}
#endif

void save(Complex value)
{
    save(value.x);
    save(value.y);
}

void restore(out Complex value)
{
    restore(value.x);
    restore(value.y);
}

#if PERTURBED
void save(Scaled value)
{
    save(value.x);
    save(value.y);
    save(value.exponent);
}

void restore(out Scaled value)
{
    restore(value.x);
    restore(value.y);
    restore(value.exponent);
}
#endif

void save_orbit(Orbit o, int index)
{
    state_cursor = index * STATE_TEXELS(SLOPE_COUNT, HAS_TRAP);
    WHOLE_STATE(save, o);
}

void restore_orbit(inout Orbit o, int index)
{
    state_cursor = index * STATE_TEXELS(SLOPE_COUNT, HAS_TRAP);
    WHOLE_STATE(restore, o);
}
