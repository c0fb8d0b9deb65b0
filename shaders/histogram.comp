/* Builds the histogram from a lattice of samples, in three passes. */
layout(binding = 1) buffer Histogram
{
    uint histogram[];
};

#if PASS == PASS_SUM
shared uint totals[GROUP_SIZE];

/* One workgroup, in which each invocation sums a run of bins. */
void main()
{
    const int RUN = HISTOGRAM_BINS / GROUP_SIZE;
    int self = int(gl_LocalInvocationID.x);
    uint total = 0, below = 0;
    for (int bin = self * RUN; bin < (self + 1) * RUN; bin++)
        total += histogram[FIRST_BIN + bin];
    totals[self] = total;
    barrier();
    total = 0;
    for (int other = 0; other < GROUP_SIZE; other++) {
        below += other < self ? totals[other] : 0;
        total += totals[other];
    }
    for (int bin = self * RUN; bin < (self + 1) * RUN; bin++) {
        below += histogram[FIRST_BIN + bin];
        histogram[FIRST_SHARE + bin + 1] = floatBitsToUint(float(below) / float(max(total, 1)));
    }
}
#else
/* paint.area is the frame, and paint.blocks_each the spacing of the lattice's quads. */
void main()
{
    int index = invocation_index(), row = quotient(index, paint.groups_across);
    ivec2 corner = ivec2(index - row * paint.groups_across, row) * (2 * paint.blocks_each);
    if (corner.y >= paint.area.w)
        return;
    Samples samples = take_samples(spot_of(corner), 0);
    bvec4 counted = both(samples.escaped, both(lessThan(corner.x + LANE_X, paint.area.zzzz),
                                               lessThan(corner.y + LANE_Y, paint.area.wwww)));
#if PASS == PASS_LEAST
    ivec4 counts = mix(ivec4(0x7fffffff), samples.whole + ivec4(floor(samples.part)), counted);
    uint inverted = invert_count(-largest(-counts));
    if (any(counted))
        atomicMax(histogram[0], inverted);
#else
    ivec4 bins = bin_at(bin_position(samples, histogram[0]));
    UNROLLED(lane, 4) {
        if (counted[lane])
            atomicAdd(histogram[FIRST_BIN + bins[lane]], 1);
    }
#endif
}
#endif
