package io.pagelab.replay.virtual;

import io.pagelab.PagePool;
import java.util.SplittableRandom;

/** The mean of a pool's free list over virtual time. Only the scheduler's running strand may call it. */
final class FreeFrames {
    private static final int SAMPLES = 1000;
    private static final long SHORTEST_GAP = 1_000;

    private final Scheduler scheduler;
    private final PagePool pool;
    private final long lengthNanos;
    private double frameNanos;
    private long nanos;

    FreeFrames(Scheduler scheduler, PagePool pool, long lengthNanos) {
        this.scheduler = scheduler;
        this.pool = pool;
        this.lengthNanos = lengthNanos;
    }

    /** The gaps are uneven, so as not to fall in step with bursts, and they grow in a run that overstays its length. */
    void sampleUntilTheEnd() {
        var random = new SplittableRandom(0);
        while (!scheduler.isEnding()) {
            long meanGap = Math.max(SHORTEST_GAP, Math.max(lengthNanos, nanos) / SAMPLES);
            long gap = meanGap / 2 + random.nextLong(meanGap);
            frameNanos += (double) gap * pool.freeListSize();
            nanos += gap;
            scheduler.park(gap);
        }
    }

    double mean() {
        return nanos == 0 ? pool.freeListSize() : frameNanos / nanos;
    }
}
