package io.pagelab.xnu;

import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.spi.Reclaimer;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Dirty victims on their way to one kind of store, and the daemons that take them there. The pages stay on a
 * {@link PageQueue}, so one that is unmapped or replaced meanwhile drops out, and direct reclaim can steal from a worker
 * that has stalled. Any thread may call any method but {@link #offer} and {@link #isFull}, which are for the owner of
 * the queues.
 */
final class PageoutQueue {
    private static final int MOST_IN_HAND = 16;

    private final PageQueues queues;
    private final PageQueue queue;
    private final int limit;
    private final long retryNanos;
    private final Runnable wakeScan;
    private final ReclaimerDriver[] workers;

    /** Pages that the workers have taken off the queue. They count as queued until they are done. */
    private final AtomicInteger inHand = new AtomicInteger();

    /** The frames after the first of each folio that has come since the queue was last idle. They count to its limit. */
    private int tails;

    private PageoutQueue(ScanParts parts, PageQueue queue, int limit, int threads, Runnable wakeScan) {
        this.queues = parts.policy().queues;
        this.queue = queue;
        this.limit = limit;
        this.retryNanos = parts.tuning().burstWait;
        this.wakeScan = wakeScan;
        this.workers = new ReclaimerDriver[threads];
        boolean leavesCleaned = queue == PageQueue.EXTERNAL && parts.tuning().fillsCleaned;
        for (int index = 0; index < threads; index++) {
            var victims = new Victims(parts, Math.clamp(limit / threads, 1, MOST_IN_HAND), leavesCleaned);
            String name = "pageout-" + Tally.camelCase(queue) + (threads > 1 ? "-" + index : "");
            workers[index] = parts.pool().daemons().add(name, _ -> work(victims));
        }
    }

    static PageoutQueue compressor(ScanParts parts, Runnable wakeScan) {
        ScanTuning tuning = parts.tuning();
        return new PageoutQueue(
                parts, PageQueue.COMPRESSOR, tuning.compressorQueue, tuning.compressorThreads, wakeScan);
    }

    static PageoutQueue external(ScanParts parts, Runnable wakeScan) {
        return new PageoutQueue(parts, PageQueue.EXTERNAL, parts.tuning().externalQueue, 1, wakeScan);
    }

    boolean isFull() {
        int pages = pages();
        return pages > 0 && pages + tails >= limit;
    }

    boolean isIdle() {
        return pages() == 0;
    }

    /** Takes a page of {@code length} frames, unless it is full. */
    boolean offer(int frame, int length) {
        if (isFull()) {
            return false;
        }
        tails = (isIdle() ? 0 : tails) + length - 1;
        queues.moveTo(queue, frame);
        return true;
    }

    void wakeIfNeeded() {
        if (queues.size(queue) > 0) {
            for (ReclaimerDriver worker : workers) {
                worker.wake();
            }
        }
    }

    /** For a waiter in a stepped pool. */
    void runDue() {
        for (ReclaimerDriver worker : workers) {
            worker.runDue();
        }
    }

    private int pages() {
        return queues.size(queue) + inHand.get();
    }

    private long work(Victims victims) {
        // The scan lets the queues go and then reads the wake flag, which this thread has cleared before it owns them.
        // A mere look at the size would not be so ordered, and could miss a page for good (ReclaimerWakeUpStress).
        if (!queues.tryOwn()) {
            return retryNanos;
        }
        try {
            while (!victims.isFull() && queues.size(queue) > 0) {
                victims.take(queues.oldest(queue));
            }
            inHand.addAndGet(victims.size());
        } finally {
            queues.disown();
        }
        int taken = victims.size();
        if (taken == 0) {
            return Reclaimer.UNTIL_WOKEN;
        }
        try {
            victims.evictAll();
        } finally {
            inHand.addAndGet(-taken);
            wakeScan.run();
        }
        return 0;
    }
}
