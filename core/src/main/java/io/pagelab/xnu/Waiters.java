package io.pagelab.xnu;

import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.memory.Simulator;
import io.pagelab.space.Spaces;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The faults that wait for the scan to free a frame. Any thread may call any method.
 *
 * <p>A waiter counts itself and then wakes the scan, which reads the count after it has cleared its wake flag; so the
 * scan cannot sleep through an arrival (ReclaimerWakeUpStress). In the other direction there is nothing to lose: a
 * waiter polls for a frame, a dismissal and the pool's close (WaiterVersusCloseStress).
 */
final class Waiters {
    /** What a waiter does between two tries. */
    interface Help {
        void wakeScan();

        /** Steps the daemons, and returns whether they did anything. */
        boolean stepDaemons();
    }

    /**
     * A waiter polls ever less often, so newer waiters would take each frame as it comes free, for as long as they keep coming.
     * They hold back while somebody has waited this long, but no longer than that themselves. A fault that finds a free
     * frame never becomes a waiter, and is not held back.
     */
    static final long HEAD_START_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final Spaces spaces;
    private final Tally tally;
    private final boolean stepped;
    private final @Nullable Simulator simulator;
    private final long limitNanos;
    private final AtomicInteger ordinary = new AtomicInteger();
    private final AtomicInteger privileged = new AtomicInteger();
    private final AtomicInteger passedOver = new AtomicInteger();
    private final AtomicLong dismissals = new AtomicLong();

    /** Set once a wait has run out, so that a scan which has stalled or died costs one wait and not one a fault. */
    private volatile boolean scanIsOverdue;

    Waiters(ReclaimParts pool, ScanTuning tuning, Tally tally) {
        this.spaces = pool.eviction().spaces();
        this.tally = tally;
        this.stepped = pool.stepped();
        this.simulator = Simulator.of(pool.clock());
        this.limitNanos = Math.min(tuning.waitLimit, pool.stallLimit().toNanos() / 2);
    }

    int count() {
        return ordinary.get() + privileged.get();
    }

    /** The scan cannot help. Those who are waiting go and reclaim for themselves, and so meet the reason. */
    void dismiss() {
        dismissals.incrementAndGet();
    }

    void scanMetItsTarget() {
        scanIsOverdue = false;
    }

    /** As {@link FaultRules#awaitFrame}. */
    int await(Scan scan, ToIntFunction<Scan> takeFree, Help help) {
        boolean isPrivileged = scan.worker().isPrivileged();
        tally.count(isPrivileged ? Event.PRIVILEGED_WAITS : Event.ORDINARY_WAITS);
        int frame = Frames.NONE;
        if (!scanIsOverdue && limitNanos > 0) {
            AtomicInteger kind = isPrivileged ? privileged : ordinary;
            long dismissed = dismissals.get();
            kind.incrementAndGet();
            try {
                help.wakeScan();
                frame = stepped ? step(scan, takeFree, help, dismissed) : poll(scan, takeFree, dismissed);
            } finally {
                kind.decrementAndGet();
            }
        }
        if (frame == Frames.NONE) {
            tally.count(Event.FAILED_WAITS);
        }
        return frame;
    }

    private int poll(Scan scan, ToIntFunction<Scan> takeFree, long dismissed) {
        var patience = new Patience(limitNanos, simulator);
        boolean counted = false;
        try {
            while (patience.giveWay()) {
                spaces.requireOpen();
                boolean old = patience.waitedNanos() >= HEAD_START_NANOS;
                boolean mayTake = old || passedOver.get() == 0 || scan.worker().isPrivileged();
                int frame = mayTake ? takeFree.applyAsInt(scan) : Frames.NONE;
                if (frame != Frames.NONE || dismissals.get() != dismissed) {
                    return frame;
                }
                if (old && !counted) {
                    counted = true;
                    passedOver.incrementAndGet();
                }
            }
        } finally {
            if (counted) {
                passedOver.decrementAndGet();
            }
        }
        scanIsOverdue = true;
        return Frames.NONE;
    }

    /** Virtual time stands still meanwhile, so the waiter does the daemons' work for as long as they have any. */
    private int step(Scan scan, ToIntFunction<Scan> takeFree, Help help, long dismissed) {
        while (true) {
            boolean worked = help.stepDaemons();
            int frame = takeFree.applyAsInt(scan);
            if (frame != Frames.NONE || !worked || dismissals.get() != dismissed) {
                return frame;
            }
        }
    }
}
