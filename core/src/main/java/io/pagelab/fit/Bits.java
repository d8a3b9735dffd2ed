package io.pagelab.fit;

/** Runs of set bits in one word. A <em>block</em> is a run of 2^k bits that starts at a multiple of 2^k. */
final class Bits {
    /** For each k, a bit at every multiple of 2^k. */
    private static final long[] MULTIPLES = {
        -1, 0x5555555555555555L, 0x1111111111111111L, 0x0101010101010101L, 0x0001000100010001L, 0x0000000100000001L, 1
    };

    private Bits() {}

    /** The bits of word number {@code word} that stand for the indices from {@code from} up to {@code to}. */
    static long between(int word, int from, int to) {
        int low = Math.max(0, from - word * Long.SIZE);
        int high = Math.min(Long.SIZE, to - word * Long.SIZE);
        return low >= high ? 0 : (-1L << low) & (-1L >>> (Long.SIZE - high));
    }

    static int longestRun(long bits) {
        int longest = 0;
        for (long rest = bits; rest != 0; ) {
            rest >>>= Long.numberOfTrailingZeros(rest);
            int run = Long.numberOfTrailingZeros(~rest);
            longest = Math.max(longest, run);
            rest &= rest + 1;
        }
        return longest;
    }

    /** A bit wherever a run of {@code length}, from 1 to 64, starts. */
    static long runStarts(long bits, int length) {
        long starts = bits;
        for (int covered = 1; covered < length; ) {
            int step = Math.min(covered, length - covered);
            starts &= starts >>> step;
            covered += step;
        }
        return starts;
    }

    static long blockStarts(long bits, int length) {
        return runStarts(bits, length) & MULTIPLES[Integer.numberOfTrailingZeros(length)];
    }

    /** As {@link #blockStarts}, without the blocks that are half of a larger one. */
    static long maximalBlockStarts(long bits, int length) {
        long larger = length == Long.SIZE ? 0 : blockStarts(bits, 2 * length);
        return blockStarts(bits, length) & ~(larger | (larger << length));
    }

    /** The lengths of the maximal blocks, ORed together. */
    static int blockLengths(long bits) {
        int lengths = 0;
        for (int length = 1; length <= Long.SIZE; length *= 2) {
            lengths |= maximalBlockStarts(bits, length) == 0 ? 0 : length;
        }
        return lengths;
    }
}
