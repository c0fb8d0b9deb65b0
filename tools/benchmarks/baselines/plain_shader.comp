// The shader that anyone would write first. The host defines WIDTH, HEIGHT and the TILE sizes.
layout(local_size_x = TILE_WIDTH, local_size_y = TILE_HEIGHT) in;

layout(std140, binding = 0) uniform Quadratic
{
    vec2 first_pixel, c;
    vec3 palette[4];
    vec4 inside;
    float spacing, bailout_squared, density, offset;
    int iterations;
    bool c_is_pixel;
}
frame;

layout(std430, binding = 1) writeonly buffer Picture
{
    uint rgba[];
};

const uint TILES_ACROSS = (WIDTH + TILE_WIDTH - 1) / TILE_WIDTH;
const float TAU = 6.28318530718;

vec3 color_of(float count)
{
    float position = frame.offset + frame.density * count;
    return frame.palette[0] +
           frame.palette[1] * cos(TAU * (frame.palette[2] * position + frame.palette[3]));
}

void main()
{
    uvec2 tile = uvec2(gl_WorkGroupID.x % TILES_ACROSS, gl_WorkGroupID.x / TILES_ACROSS);
    uvec2 at = tile * gl_WorkGroupSize.xy + gl_LocalInvocationID.xy;
    if (at.x >= WIDTH || at.y >= HEIGHT)
        return;

    vec2 pixel = frame.first_pixel + vec2(at) * vec2(frame.spacing, -frame.spacing);
    vec2 c = frame.c_is_pixel ? pixel : frame.c;
    vec2 z = frame.c_is_pixel ? vec2(0) : pixel;
    float bailout_squared = frame.bailout_squared;
    int iterations = frame.iterations, n;
    for (n = 1; n <= iterations; n++) {
        z = vec2(z.x * z.x - z.y * z.y, 2 * z.x * z.y) + c;
        if (dot(z, z) > bailout_squared)
            break;
    }
    vec3 color = n > iterations ? frame.inside.rgb : color_of(n - log2(log2(dot(z, z)) / 2));
    rgba[at.y * WIDTH + at.x] = packUnorm4x8(vec4(color, 1));
}
