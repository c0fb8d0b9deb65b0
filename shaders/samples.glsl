/* All that colouring needs to know of a quad's orbits. What it does not use is never computed. */
struct Samples {
    bvec4 escaped;
    vec4 count;
    ivec4 whole; /* the count again, as whole + part, for when it outgrows a float */
    vec4 part;
    vec4 turn; /* the angle that picks a trap's or a root's colour */
    vec4 trap;
    vec4 distance;
};

#define HAS_TURN (HAS_TRAP != 0 || COLORING == COLORING_ROOT)

/* Where a pixel's sample number `part` lies, from its middle: on a grid, or in a resampled frame
 * twice as many, of which no two share a row or a column. */
vec2 sample_offset(int part, int antialias, bool is_resampled)
{
    float side = float(antialias), row = floor((float(part) + 0.5) / side);
    vec2 on_grid = (vec2(float(part) - row * side, row) + 0.5) / side;
    float along = (float(part) + 0.5) / (2 * side * side);
    vec2 staggered = vec2(along, antialias == 1 ? along : fract(0.5 + 0.618034 * float(part)));
    return (is_resampled ? staggered : on_grid) - 0.5;
}
