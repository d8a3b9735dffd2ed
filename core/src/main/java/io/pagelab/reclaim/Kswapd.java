package io.pagelab.reclaim;

import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Watermarks;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Linux's background reclaim. Woken at the low watermark, it runs passes of rising effort until the free list is above
 * the high one, naps, looks once more, and sleeps. After 16 runs that free nothing, it stays asleep until a fault has
 * reclaimed something, so that a pinned pool or a broken store does not keep it spinning.
 */
public final class Kswapd implements Reclaimer {
    static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    static final int MAX_FRUITLESS_RUNS = 16;

    /** Linux's SWAP_CLUSTER_MAX. */
    private static final int DIRECT_TARGET = 32;

    private static final int WORTHWHILE_BATCH = 15;

    private final Watermarks watermarks;
    private final int frames;
    private final AtomicInteger fruitlessRuns = new AtomicInteger();

    private boolean running;
    private int priority;
    private boolean freedInRun;

    public Kswapd(Watermarks watermarks, int frames) {
        if (watermarks.high() >= frames) {
            throw new IllegalArgumentException("the high watermark (" + watermarks.high()
                    + ") must be below the number of frames (" + frames + "); lower it, add frames or use the demand"
                    + " reclaimer");
        }
        this.watermarks = watermarks;
        this.frames = frames;
    }

    /**
     * Linux would move single frames below 48 MiB, and each fault would then fight the daemon for the free list's words.
     * Two batches fit between the levels, so that a fault wakes the daemon before one stalls.
     */
    public int leastBatch() {
        return Math.clamp(Math.min((watermarks.low() - watermarks.min()) / 2, frames / 128), 1, WORTHWHILE_BATCH);
    }

    @Override
    public int reserve() {
        return watermarks.min();
    }

    @Override
    public int directTarget() {
        return Math.min(DIRECT_TARGET, watermarks.high() - watermarks.min());
    }

    @Override
    public boolean worksInBackground() {
        return true;
    }

    @Override
    public boolean shouldWake(int freeFrames) {
        return freeFrames <= watermarks.low() && !hasGivenUp();
    }

    @Override
    public void directReclaimSucceeded() {
        if (fruitlessRuns.get() != 0) {
            fruitlessRuns.set(0);
        }
    }

    @Override
    public long step(ReclaimHost host, long nowNanos) {
        int shortfall = watermarks.high() + 1 - host.freeFrames();
        if (shortfall <= 0 || hasGivenUp()) {
            return running ? endRun() : UNTIL_WOKEN;
        }
        if (!running) {
            running = true;
            priority = ReclaimPass.FIRST_PRIORITY;
            freedInRun = false;
        }
        int freed = host.reclaim(shortfall, priority);
        freedInRun |= freed > 0;
        if (freed < shortfall) {
            priority--;
        }
        return priority < 0 ? endRun() : 0;
    }

    private long endRun() {
        running = false;
        if (freedInRun) {
            fruitlessRuns.set(0);
        } else if (priority < 0) {
            fruitlessRuns.incrementAndGet();
        }
        return NAP_NANOS;
    }

    private boolean hasGivenUp() {
        return fruitlessRuns.get() >= MAX_FRUITLESS_RUNS;
    }
}
