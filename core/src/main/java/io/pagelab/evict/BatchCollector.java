package io.pagelab.evict;

import io.pagelab.frame.Frames;
import io.pagelab.worker.Workers;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Takes back the free frames in handles' batches. Doing so only when a fault would otherwise fail, as Linux does, would
 * let thousands of idle handles shrink the pool to nothing first. So it is also done each time an eighth of the pool
 * has been evicted. Any thread may call any method.
 */
public final class BatchCollector {
    private static final int MIN_INTERVAL = 64;
    private static final int COUNTED_AHEAD = 16;

    private final Workers workers;
    private final Frames frames;
    private final AtomicLong evicted = new AtomicLong();

    public BatchCollector(Workers workers, Frames frames) {
        this.workers = workers;
        this.frames = frames;
    }

    public void evicted(int count) {
        int interval = Math.max(MIN_INTERVAL, frames.managed() / 8);
        long before = evicted.getAndAdd(count);
        if (before % interval + count >= interval) {
            collect();
        }
    }

    /** For a worker's {@code nth} fault that evicted one page. Counting ahead spares most of them an atomic add to a shared line. */
    void evictedOne(long nth) {
        if ((nth & (COUNTED_AHEAD - 1)) == 1) {
            evicted(COUNTED_AHEAD);
        }
    }

    void collect() {
        workers.drainBatches();
    }
}
