package io.pagelab.edm;

import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Reclaimer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * EDM's Low Priority Eviction Thread. It wakes when the high threshold of pages is resident, and evicts down to the low
 * one. Faults do not wait for it: they take any free frame, and reclaim for themselves when there is none.
 *
 * <p>When nothing can leave, it stops listening to faults and tries again after pauses that double. After the last, it
 * sleeps until a fault has reclaimed something. So a dead store or a pinned pool does not keep it spinning.
 */
final class LpetReclaimer implements Reclaimer {
    static final int MAX_RETRIES = 12;

    private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** Keeps a step short in a huge pool, since closing waits for it. */
    private static final int MOST_PAGES_PER_STEP = 4096;

    /** Enough to share a round trip to a remote store. */
    private static final int DIRECT_TARGET = 32;

    private final Thresholds thresholds;
    private final int frames;

    /** A fault's reset may race with the stepper's count. That costs one retry, or one more direct reclaim. */
    private final AtomicInteger setbacks = new AtomicInteger();

    private boolean running;
    private int priority = ReclaimPass.FIRST_PRIORITY;

    LpetReclaimer(Thresholds thresholds, int frames) {
        this.thresholds = thresholds;
        this.frames = frames;
    }

    @Override
    public int reserve() {
        return 0;
    }

    @Override
    public int directTarget() {
        return Math.min(DIRECT_TARGET, frames - thresholds.low());
    }

    @Override
    public boolean worksInBackground() {
        return true;
    }

    @Override
    public boolean shouldWake(int freeFrames) {
        int residentAfterFault = frames - freeFrames + 1;
        return residentAfterFault >= thresholds.high() && setbacks.get() == 0;
    }

    @Override
    public void directReclaimSucceeded() {
        forgetSetbacks();
    }

    @Override
    public long step(ReclaimHost host, long nowNanos) {
        int resident = frames - host.freeFrames();
        running = resident >= thresholds.high() || (running && resident > thresholds.low());
        if (!running) {
            priority = ReclaimPass.FIRST_PRIORITY;
            forgetSetbacks();
            return UNTIL_WOKEN;
        }
        int wanted = Math.min(resident - thresholds.low(), MOST_PAGES_PER_STEP);
        int freed = host.reclaim(wanted, priority);
        if (freed > 0) {
            forgetSetbacks();
        }
        if (freed == wanted || priority == 0) {
            priority = ReclaimPass.FIRST_PRIORITY;
            return freed > 0 ? 0 : backOff();
        }
        priority--;
        return 0;
    }

    private long backOff() {
        int earlier = setbacks.getAndIncrement();
        return earlier < MAX_RETRIES ? FIRST_RETRY_NANOS << earlier : UNTIL_WOKEN;
    }

    private void forgetSetbacks() {
        if (setbacks.get() != 0) {
            setbacks.set(0);
        }
    }
}
