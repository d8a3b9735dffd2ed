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
    /** A fault reports a failing store after this many rounds. The pauses between them double, to 0.13 s in all. */
    private static final int MAX_FAILED_ROUNDS = 16;

    private static final long FIRST_RETRY_NANOS = 2000;

    /** A jam is assumed to last this many times as long as it took to find, unless a fault gets a frame meanwhile. */
    private static final int JAM_FACTOR = 10;

    private static final long LONGEST_JAM_NANOS = Duration.ofSeconds(5).toNanos();

    /** When to wake the background reclaimer, how to, and how long a fault may go without a frame. */
    public record Rules(Reclaimer reclaimer, Runnable wake, Duration stallLimit, LongSupplier clock) {}

    private final Frames frames;
    private final Space space;
    private final BatchCollector collector;
    private final Rules rules;
    private final int reserve;
    private final int directTarget;
    private volatile long jammedUntil;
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
     * @throws StoreException if every page that it tried to evict was refused by its store; it is the scan's {@link Scan#failure}
     * @throws OutOfFramesException if none could leave within the stall limit
     */
    public int allocate(Scan scan) {
        int frame = takeFree(scan.worker().batch());
        if (frame == Frames.NONE) {
            frame = stall(scan);
        }
        if (jammed) {
            jammed = false;
        }
        return frame;
    }

    /** Whether a fault has just failed because a store refused every page that it tried to evict. */
    public boolean isJammed() {
        return jammed
                && System.nanoTime() - jammedUntil < 0
                && frames.freeList().size() <= reserve;
    }

    private int takeFree(FrameBatch batch) {
        int frame = batch.take();
        if (frame != Frames.NONE) {
            return frame;
        }
        // Ask before a frame is in hand, which a throw would leak. Wake after, so that the reclaimer sees it gone.
        int free = frames.freeList().size();
        boolean wake = rules.reclaimer().shouldWake(free);
        frame = free > reserve ? batch.refill(reserve) : Frames.NONE;
        if (wake) {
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
        int frame = directTarget == 1 ? reclaimOne(scan) : reclaimSeveral(scan);
        if (frame == Frames.NONE) {
            collector.collect();
            frame = takeFree(scan.worker().batch());
        }
        return frame;
    }

    private int reclaimOne(Scan scan) {
        int frame = scan.reclaimOne();
        if (frame != Frames.NONE) {
            try {
                rules.reclaimer().directReclaimSucceeded();
            } catch (RuntimeException | Error failure) {
                scan.worker().batch().give(frame);
                throw failure;
            }
            collector.evictedOne(scan.worker().counters().get(Counter.EVICTIONS));
        }
        return frame;
    }

    private int reclaimSeveral(Scan scan) {
        int freed = scan.reclaim(directTarget, ReclaimPass.FIRST_PRIORITY, 0);
        if (freed > 0) {
            rules.reclaimer().directReclaimSucceeded(); // Before a frame is in hand, which a throw would leak.
        }
        int frame = scan.worker().batch().take();
        collector.evicted(freed);
        return frame;
    }

    private int persist(Scan scan) {
        long start = System.nanoTime();
        var patience = new Patience(rules.stallLimit().toNanos());
        int failedRounds = 0;
        while (true) {
            StoreException failure = scan.failure();
            boolean patient;
            if (failure == null) {
                patient = pauseUntil(patience, 0);
            } else {
                failedRounds++;
                patient = failedRounds < MAX_FAILED_ROUNDS
                        && pauseUntil(patience, FIRST_RETRY_NANOS << (failedRounds + 1));
            }
            if (!patient) {
                throw failure == null ? outOfFrames() : jam(failure, start);
            }
            int frame = reclaimDirectly(scan);
            if (frame != Frames.NONE) {
                return frame;
            }
        }
    }

    /** Pauses at least once, and until the wait is this old. Returns false at the stall limit. */
    private boolean pauseUntil(Patience patience, long waitedNanos) {
        do {
            space.requireOpen();
            if (!patience.giveWay()) {
                return false;
            }
        } while (patience.waitedNanos() < waitedNanos);
        return true;
    }

    private StoreException jam(StoreException failure, long searchStart) {
        long now = System.nanoTime();
        jammedUntil = now + Math.min((now - searchStart) * JAM_FACTOR, LONGEST_JAM_NANOS);
        jammed = true;
        return failure;
    }

    private OutOfFramesException outOfFrames() {
        return new OutOfFramesException(
                "no frame came free within " + rules.stallLimit().toMillis() + " ms: all " + frames.count()
                        + " are pinned or in use" + (reserve > 0 ? ", but for a reserve of " + reserve : ""));
    }
}
