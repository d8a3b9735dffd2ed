package io.pagelab.replay.model;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.config.WatermarkFormula;
import io.pagelab.spi.Watermarks;
import java.util.function.LongSupplier;

/** The terms on which replays and studies run a real pool, so that their counts agree. */
public final class Simulation {
    /** The smallest, to save memory wherever no count depends on the size of a page. */
    public static final int PAGE_SIZE = 64;

    /** The delay of a background thread. A reclaimer that ran after every access would never let a fault stall. */
    public static final int ACCESSES_PER_STEP = 64;

    /** Of the pool that a simulation stands for, unless a settings file says otherwise. */
    public static final int LIBRARY_PAGE_SIZE = 4096;

    /** About the pace of a thread under memory pressure. A timer of 10 ms then fires every 10,000 accesses. */
    private static final long NANOS_PER_ACCESS = 1_000;

    private Simulation() {}

    /** Starts a pool whose virtual time follows a count of its accesses. */
    public static PoolBuilder builder(LongSupplier accesses) {
        return PagePool.builder().pageSize(PAGE_SIZE).steppedBy(() -> accesses.getAsLong() * NANOS_PER_ACCESS);
    }

    /** Those of a pool with as many 4 KiB frames. */
    public static Watermarks defaultWatermarks(long frames) {
        return WatermarkFormula.forPool(Math.clamp(frames, 1, Integer.MAX_VALUE), LIBRARY_PAGE_SIZE);
    }
}
