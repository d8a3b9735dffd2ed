package io.pagelab.replay.virtual;

/**
 * What the processor and the operating system take, in nanoseconds; docs/virtual-time.md says where each figure comes
 * from. The store's times are in the scenario.
 */
final class Costs {
    /** An operation on a resident page, with the driver's own timing. */
    static final long ACCESS = 150;

    /** The bookkeeping around a read from the store. */
    static final long FAULT = 700;

    /** Finding a victim and unmapping it. */
    static final long EVICTION = 200;

    static final long STEP = 500;
    static final long YIELD = 1_000;

    /** What an unpark costs its caller. */
    static final long UNPARK = 5_000;

    /** From an unpark until the daemon runs. */
    static final long WAKE_UP = 15_000;

    /** By how much a timed park overshoots. Most of it is Linux's timer slack. */
    static final long OVERSLEEP = 70_000;

    /** LZ4 in pure Java, with the copies and checksums around it. */
    private static final double COMPRESSING_A_BYTE = 7.5;

    private static final double DECOMPRESSING_A_BYTE = 1.7;

    private Costs() {}

    static long compression(int pageSize) {
        return Math.round(pageSize * COMPRESSING_A_BYTE);
    }

    static long decompression(int pageSize) {
        return Math.round(pageSize * DECOMPRESSING_A_BYTE);
    }
}
