package io.pagelab.evict;

import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.ReclaimPass;

/** One bank as a reclaimer sees it. One thread at a time may use it. */
public final class BackgroundReclaim implements ReclaimHost {
    private final Scan scan;
    private final BatchCollector collector;
    private final Runnable declareOutOfMemory;

    public BackgroundReclaim(Scan scan, BatchCollector collector, Runnable declareOutOfMemory) {
        this.scan = scan;
        this.collector = collector;
        this.declareOutOfMemory = declareOutOfMemory;
    }

    @Override
    public int freeFrames() {
        return scan.bank().freeList().size();
    }

    @Override
    public int reclaim(int wanted, int priority) {
        if (wanted < 0 || priority < 0 || priority > ReclaimPass.FIRST_PRIORITY) {
            throw new IllegalArgumentException("cannot reclaim " + wanted + " frames at priority " + priority);
        }
        try {
            int freed = scan.reclaim(wanted, priority, priority);
            collector.evicted(freed);
            if (scan.protection() == Scan.Protection.ALL_GENERATIONS) {
                declareOutOfMemory.run();
            }
            return freed;
        } finally {
            scan.worker().drainBatches();
        }
    }
}
