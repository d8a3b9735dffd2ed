package io.pagelab.replay.virtual;

/** What the processor and the operating system take, in nanoseconds. The store's times are in the scenario. */
final class Costs {
    /** An operation on a resident page, with the driver's own timing. */
    static final long ACCESS = 150;

    /** A fault's bookkeeping, apart from getting the frame and filling it. */
    static final long FAULT = 300;

    /** Finding a victim and unmapping it. */
    static final long EVICTION = 200;

    static final long STEP = 500;
    static final long YIELD = 1_000;

    /** What an unpark costs its caller. */
    static final long UNPARK = 5_000;

    /** From an unpark until the daemon runs. */
    static final long WAKE_UP = 60_000;

    /** By how much a timed park overshoots. Most of it is Linux's timer slack. */
    static final long OVERSLEEP = 70_000;

    private static final double COMPRESSING_A_BYTE = 2;
    private static final double DECOMPRESSING_A_BYTE = 0.6;

    private Costs() {}

    static long compression(int pageSize) {
        return Math.round(pageSize * COMPRESSING_A_BYTE);
    }

    static long decompression(int pageSize) {
        return Math.round(pageSize * DECOMPRESSING_A_BYTE);
    }
}
