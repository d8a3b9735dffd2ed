package io.pagelab.evict;

import io.pagelab.frame.FreeList;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.ReclaimPass;

/** The pool as a reclaimer sees it. One thread at a time may use it. */
public final class BackgroundReclaim implements ReclaimHost {
    private final FreeList freeList;
    private final Scan scan;
    private final BatchCollector collector;

    public BackgroundReclaim(FreeList freeList, Scan scan, BatchCollector collector) {
        this.freeList = freeList;
        this.scan = scan;
        this.collector = collector;
    }

    @Override
    public int freeFrames() {
        return freeList.size();
    }

    @Override
    public int reclaim(int wanted, int priority) {
        if (wanted < 0 || priority < 0 || priority > ReclaimPass.FIRST_PRIORITY) {
            throw new IllegalArgumentException("cannot reclaim " + wanted + " frames at priority " + priority);
        }
        try {
            int freed = scan.reclaim(wanted, priority, priority);
            collector.evicted(freed);
            return freed;
        } finally {
            scan.worker().batch().drain();
        }
    }
}
