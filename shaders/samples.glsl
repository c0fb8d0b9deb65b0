/* All that colouring needs to know of a quad's orbits. What it does not use is never computed. */
struct Samples {
    bvec4 escaped;
    ivec4 whole; /* the count is whole + part */
    vec4 part;
    vec4 turn; /* the angle that picks a trap's or a root's colour */
    vec4 trap;
    vec4 distance;
};

#define HAS_TURN (HAS_TRAP != 0 || COLORING == COLORING_ROOT)
