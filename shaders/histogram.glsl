/* The histogram of a frame's counts. Its bins are even in log(1 + count - the least count), so
 * they are fine where most counts are, and in the same places from one frame to the next.
 *
 * The buffer holds the least count (inverted, as it starts at zero), the bins, and then the share
 * of the escaped points below each bin.
 */
const int BINS_PER_OCTAVE = 1024, FIRST_BIN = 1, FIRST_SHARE = FIRST_BIN + HISTOGRAM_BINS;

uint invert_count(int count)
{
    return 0x7fffffffu - uint(count);
}

/* Within range even for an inside point, whose position may be NaN. */
ivec4 bin_at(vec4 position)
{
    return ivec4(position) & (HISTOGRAM_BINS - 1);
}

vec4 bin_position(Samples samples, uint inverted_least)
{
    vec4 above = vec4(samples.whole - int(invert_count(int(inverted_least)))) + samples.part;
    return clamp(log2(1 + max(above, 0)) * BINS_PER_OCTAVE, 0, HISTOGRAM_BINS - 1);
}
