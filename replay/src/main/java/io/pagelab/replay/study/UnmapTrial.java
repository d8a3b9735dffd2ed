package io.pagelab.replay.study;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import java.util.LongSummaryStatistics;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Threads read one resident region flat out, while another maps, fills and unmaps a second in the same space.
 *
 * @param unmapNanos the time in all the calls that unmapped
 */
record UnmapTrial(
        double readsPerSecond, double unmapsPerSecond, long unmaps, long unmapNanos, PoolStatistics statistics) {
    static final int READ_PAGES = 64;
    static final int UNMAPPED_PAGES = 64;

    /** With room for what the unmapping thread's batches may hold. */
    static final int FRAMES = READ_PAGES + 8 * UNMAPPED_PAGES;

    /** Spreads the pages that are read over four leaves, so that a flush costs more than one walk. */
    private static final int STRIDE = 32;

    private static final int READS_PER_STEP = 1024;
    private static final int CACHE_LINE = 64;

    /** {@code rate} is in unmaps a second, and may be 0. */
    static UnmapTrial run(PagePool pool, int readers, int rate, Duration time) {
        int pageSize = pool.pageSize();
        Region region = pool.mapAnonymous((long) READ_PAGES * STRIDE * pageSize);
        var unmapNanos = new LongSummaryStatistics();
        try (Handle handle = pool.newHandle()) {
            for (int page = 0; page < READ_PAGES; page++) {
                handle.putLong(region, offset(page, pageSize), page + 1L);
            }
            Runnable unmapper = rate == 0
                    ? () -> Pacer.SLEEPY.rest(time)
                    : () -> SteadyLoad.run(
                            Pacer.SLEEPY, rate, time, () -> unmapNanos.accept(fillAndUnmap(pool, handle)));
            long start = System.nanoTime();
            double reads = Crowd.perSecond(pool, readers, reader -> read(reader, region, pageSize), unmapper);
            double seconds = (double) Math.max(time.toNanos(), System.nanoTime() - start) / 1e9;
            long unmaps = unmapNanos.getCount();
            return new UnmapTrial(reads, (double) unmaps / seconds, unmaps, unmapNanos.getSum(), pool.statistics());
        }
    }

    /** A median would hide the few calls that wait for the scheduler. 0 if nothing was unmapped. */
    double meanUnmapMicros() {
        return unmaps == 0 ? 0 : (double) unmapNanos / (double) unmaps / 1e3;
    }

    private static long read(Handle handle, Region region, int pageSize) {
        int page = ThreadLocalRandom.current().nextInt(READ_PAGES);
        for (int done = 0; done < READS_PER_STEP; done++) {
            if (handle.getLong(region, offset(page, pageSize)) != page + 1L) {
                throw new IllegalStateException("page " + page + " does not hold what was written to it");
            }
            page = (5 * page + 1) & (READ_PAGES - 1); // Reaches every page, in a scattered order.
        }
        return READS_PER_STEP;
    }

    /** Returns the nanoseconds that the unmap took. */
    private static long fillAndUnmap(PagePool pool, Handle handle) {
        Region region = pool.mapAnonymous((long) UNMAPPED_PAGES * pool.pageSize());
        for (long page = 0; page < UNMAPPED_PAGES; page++) {
            handle.putLong(region, page * pool.pageSize(), 1);
        }
        long start = System.nanoTime();
        region.close();
        return System.nanoTime() - start;
    }

    /** The words of all pages fit the processor's own cache and TLB, so that misses there do not hide the pool's work. */
    private static long offset(int page, int pageSize) {
        return (long) page * STRIDE * pageSize + ((page * CACHE_LINE) & (pageSize - 1));
    }
}
