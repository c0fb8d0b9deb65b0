/* What every kernel starts with.
 *
 * An invocation works on a quad: 2x2 samples, one in each lane of a vec4. Four independent chains
 * keep a processor's vector units busy, and share the cost of each loop trip and table read.
 */
#extension GL_EXT_control_flow_attributes : require

layout(local_size_x = GROUP_SIZE) in;

layout(binding = 0, std140) uniform Params
{
    kernel_params params;
};

/* Read once here, since lavapipe would read them again on every trip of a loop. */
place_params place = params.place;
orbit_params orbit = params.orbit;
field_params field = params.field;
color_params color = params.color;
strip_params strip = params.strip;
bloom_params bloom = params.bloom;
paint_params paint = params.paint;

/* Buffers that are only read; see struct gpu_table. */
#define TABLE(name, slot) layout(binding = slot, rgba32ui) readonly uniform uimageBuffer name
#define WORD_TABLE(name, slot) layout(binding = slot, r32ui) readonly uniform uimageBuffer name

#define UNROLLED(i, count) [[unroll]] for (int i = 0; i < (count); i++)

/* Ends the body of `while (fuel > 0)`, a loop that invocations leave at different times. The two
 * exits are for lavapipe. It runs the rest of a body even after a break, so the real test comes
 * last; and in Mesa 22.3 the invocations that stay overwrite the results of those that left, unless
 * the results merge from two exits. */
#define UNTIL(done) \
    fuel--;         \
    if (done)       \
    break

const ivec4 LANE_X = ivec4(0, 1, 0, 1), LANE_Y = ivec4(0, 0, 1, 1);
const float TAU = 6.28318530718;

/* The same number, in a form that no compiler can see through. Every parameter that decides a loop
 * or a branch by itself goes through here: lavapipe would otherwise compile the kernel again for
 * each dispatch, with that value built in. It also keeps short loops rolled, and in the cache. */
int opaque(int value)
{
    return value + int(gl_WorkGroupID.y);
}

bvec4 both(bvec4 a, bvec4 b)
{
    return bvec4(a.x && b.x, a.y && b.y, a.z && b.z, a.w && b.w);
}

bvec4 either(bvec4 a, bvec4 b)
{
    return bvec4(a.x || b.x, a.y || b.y, a.z || b.z, a.w || b.w);
}

int largest(ivec4 a)
{
    return max(max(a.x, a.y), max(a.z, a.w));
}

float largest(vec4 a)
{
    return max(max(a.x, a.y), max(a.z, a.w));
}

/* a <= b for sums of squares, and false for NaN even where a device does not honour NaN. */
bvec4 at_most(vec4 a, float b)
{
#if GPU_SHAPES
    return lessThanEqual(floatBitsToUint(a), uvec4(floatBitsToUint(b)));
#else
    return lessThanEqual(a, vec4(b));
#endif
}

/* log2 of a positive number, within 2e-5, without the special cases of the built-in. */
vec4 quick_log2(vec4 a)
{
#if GPU_SHAPES
    return log2(a);
#else
    ivec4 bits = floatBitsToInt(a);
    vec4 f = vec4(bits & 0x7fffff) * exp2(-23.0);
    vec4 bend = 0.442418579 + f * (-0.269578015 + f * (0.150533197 - f * 0.0448739553));
    return vec4(bits - 0x3f800000) * exp2(-23.0) + (f - f * f) * bend;
#endif
}

/* The angle of x + iy in turns, from -1/2 to 1/2, within 1e-6. */
vec4 turns_of(vec4 x, vec4 y)
{
    vec4 t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37), s = t * t;
    vec4 turns = -0.0191699877 + s * (0.00900657587 - s * 0.00208976521);
    turns = t * (0.159154121 + s * (-0.0529917699 + s * (0.0310903754 + s * turns)));
    turns = mix(turns, 0.25 - turns, greaterThan(abs(y), abs(x)));
    turns = mix(turns, 0.5 - turns, lessThan(x, vec4(0)));
    return mix(turns, -turns, lessThan(y, vec4(0)));
}

/* a / b for a small quotient. lavapipe would divide integers one lane at a time. */
int quotient(int a, int b)
{
    int guess = int(float(a) / float(b));
    return guess + int(guess * b + b <= a) - int(guess * b > a);
}

/* lavapipe gives each thread one run of workgroups. Dealing them out like cards spreads the slow
 * parts of a picture over all threads, and a stride near the golden ratio keeps one thread's hands
 * apart. The host rounds their number up to a multiple of HANDS. */
int group_index()
{
    int each = int(gl_NumWorkGroups.x / uint(HANDS)), group = int(gl_WorkGroupID.x);
    int hand = quotient(group, each);
    return (group - hand * each) * HANDS + (hand * 13 & (HANDS - 1));
}

int invocation_index()
{
    return group_index() * GROUP_SIZE + int(gl_LocalInvocationID.x);
}
