package io.pagelab.replay.model;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.spi.Watermarks;
import java.util.function.LongSupplier;

/** The terms on which replays and studies run a real pool, so that their counts agree. */
public final class Simulation {
    /** No count depends on the size of a page, so the smallest saves memory. */
    public static final int PAGE_SIZE = 64;

    /** The delay of a background thread. A reclaimer that ran after every access would never let a fault stall. */
    public static final int ACCESSES_PER_STEP = 64;

    private static final long NANOS_PER_ACCESS = 1_000;
    private static final int LINUX_PAGE_SIZE = 4096;

    private Simulation() {}

    /** Starts a pool whose virtual time follows a count of its accesses. */
    public static PoolBuilder builder(LongSupplier accesses) {
        return PagePool.builder().pageSize(PAGE_SIZE).steppedBy(() -> accesses.getAsLong() * NANOS_PER_ACCESS);
    }

    /** Those of a pool with as many 4 KiB frames. */
    public static Watermarks defaultWatermarks(long frames) {
        return Watermarks.forPool(
                Math.clamp(frames, 1, Integer.MAX_VALUE), LINUX_PAGE_SIZE, Watermarks.DEFAULT_SCALE_FACTOR);
    }
}
