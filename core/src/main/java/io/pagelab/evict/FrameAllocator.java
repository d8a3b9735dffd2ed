package io.pagelab.evict;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.space.Space;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Reclaimer;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Finds a frame for a fault: in the thread's batch, on the free list above the reserve, or by direct reclaim. Any
 * thread may call any method, with its own {@link Scan}.
 */
public final class FrameAllocator {
    /** After this many rounds in a row that freed nothing and met a failing store, the fault reports that failure. */
    private static final int MAX_FAILED_ROUNDS = 16;

    /** A jam is assumed to last this many times as long as it took to find, which bounds the time spent rechecking. */
    private static final int JAM_FACTOR = 10;

    /** When to wake the background reclaimer, how to, and how long a fault may go without a frame. */
    public record Rules(Reclaimer reclaimer, Runnable wake, Duration stallLimit, LongSupplier clock) {}

    private final Frames frames;
    private final Space space;
    private final BatchCollector collector;
    private final Rules rules;
    private final int reserve;
    private final int directTarget;
    private volatile long jammedUntil = System.nanoTime();
    private volatile boolean jammed;

    public FrameAllocator(Frames frames, Space space, BatchCollector collector, Rules rules) {
        this.frames = frames;
        this.space = space;
        this.collector = collector;
        this.rules = rules;
        this.reserve = rules.reclaimer().reserve();
        this.directTarget = rules.reclaimer().directTarget();
        if (reserve < 0 || reserve >= frames.count() || directTarget < 1) {
            throw new IllegalArgumentException("a reclaimer cannot reserve " + reserve + " of " + frames.count()
                    + " frames and reclaim " + directTarget + " at a time");
        }
    }

    /**
     * Returns a free frame that the caller now owns.
     *
     * @throws StoreException if the only pages that could leave cannot be written; it is the scan's {@link Scan#failure}
     * @throws OutOfFramesException if none could leave within the stall limit
     */
    public int allocate(Scan scan) {
        int frame = takeFree(scan.worker().batch());
        return frame != Frames.NONE ? frame : stall(scan);
    }

    /** Whether a fault has just failed because every page that could leave is one that its store refuses. */
    public boolean isJammed() {
        return jammed && System.nanoTime() - jammedUntil < 0;
    }

    private int takeFree(FrameBatch batch) {
        int frame = batch.take();
        if (frame != Frames.NONE) {
            return frame;
        }
        int free = frames.freeList().size();
        frame = batch.refill(reserve);
        if (rules.reclaimer().shouldWake(free)) {
            rules.wake().run();
        }
        return frame;
    }

    private int stall(Scan scan) {
        Counters counters = scan.worker().counters();
        counters.increment(Counter.DIRECT_RECLAIMS);
        long start = rules.clock().getAsLong();
        try {
            int frame = reclaimDirectly(scan);
            return frame != Frames.NONE ? frame : persist(scan);
        } finally {
            counters.add(Counter.STALL_NANOS, rules.clock().getAsLong() - start);
        }
    }

    private int reclaimDirectly(Scan scan) {
        FrameBatch batch = scan.worker().batch();
        int freed = scan.reclaim(directTarget, ReclaimPass.FIRST_PRIORITY, 0);
        int frame = batch.take();
        if (freed > 0) {
            rules.reclaimer().directReclaimSucceeded();
            collector.evicted(freed);
        }
        if (frame == Frames.NONE) {
            collector.collect();
            frame = takeFree(batch);
        }
        return frame;
    }

    private int persist(Scan scan) {
        long start = System.nanoTime();
        var patience = new Patience(rules.stallLimit().toNanos());
        int failedRounds = 0;
        while (true) {
            StoreException failure = scan.failure();
            failedRounds = failure == null ? 0 : failedRounds + 1;
            if (failedRounds == MAX_FAILED_ROUNDS || !patience.giveWay()) {
                if (failure == null) {
                    throw outOfFrames();
                }
                long now = System.nanoTime();
                jammedUntil = now + (now - start) * JAM_FACTOR;
                jammed = true;
                throw failure;
            }
            space.requireOpen();
            int frame = reclaimDirectly(scan);
            if (frame != Frames.NONE) {
                return frame;
            }
        }
    }

    private OutOfFramesException outOfFrames() {
        return new OutOfFramesException(
                "no frame came free within " + rules.stallLimit().toMillis() + " ms: all " + frames.count()
                        + " are pinned or in use" + (reserve > 0 ? ", but for a reserve of " + reserve : ""));
    }
}
