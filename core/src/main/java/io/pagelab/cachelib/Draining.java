package io.pagelab.cachelib;

import static io.pagelab.spi.ReclaimPass.FIRST_PRIORITY;

import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.spi.Reclaimer;
import java.util.function.LongSupplier;

/**
 * CacheLib's {@code FreeThresholdStrategy}: a bank drains from the low watermark to the high one.
 *
 * <p>Batches follow each other at once only until the evictor has gained on the faults. Then it waits for its interval,
 * or for the next allocation. So it reaches the high watermark under load too, which the promoter depends on.
 *
 * <p>Any thread may call {@link #shouldWake}. What it reads is a hint: a fault that finds it out of date delays the
 * evictor until the next fault, or reclaims for itself.
 */
final class Draining implements Duty {
    /** A clock may need three laps to find its first victim. */
    private static final int FRUITLESS_LAPS = 4;

    private final Bank bank;
    private final Levels levels;
    private final int hotness;
    private final long intervalNanos;
    private final long maxFruitlessRuns;
    private final BatchCollector collector;
    private final LongSupplier clock;
    private final Runnable whenDrained;

    private volatile boolean draining;

    /** For an interval after it has given up, so that faults cannot keep it searching a bank that nothing can leave. */
    private volatile boolean resting;

    private volatile long gaveUpAt;
    private int fruitlessRuns;
    private int freeAtLastPause;

    Draining(Bank bank, Levels levels, int hotness, long intervalNanos, ReclaimParts pool, Runnable whenDrained) {
        this.bank = bank;
        this.levels = levels;
        this.hotness = hotness;
        this.intervalNanos = intervalNanos;
        this.maxFruitlessRuns = FIRST_PRIORITY + (long) FRUITLESS_LAPS * bank.count() / hotness;
        this.collector = pool.collector();
        this.clock = pool.clock();
        this.whenDrained = whenDrained;
    }

    /** For a thread that is about to leave the bank with this many free frames. */
    boolean shouldWake(int free) {
        return (draining || levels.startsDraining(free)) && !(resting && restsAt(clock.getAsLong()));
    }

    @Override
    public Bank bank() {
        return bank;
    }

    @Override
    public int want(long now) {
        if (resting) {
            if (restsAt(now)) {
                return 0;
            }
            resting = false;
        }
        int free = bank.freeList().size();
        if (!draining && levels.startsDraining(free)) {
            draining = true;
            fruitlessRuns = 0;
            freeAtLastPause = levels.low();
        }
        return goesOn(free) ? levels.evictionsWanted(free) : 0;
    }

    @Override
    public int move(int batch, Scan scan, long now) {
        int freed = scan.reclaimAmong(hotness, batch, Math.max(0, FIRST_PRIORITY - fruitlessRuns));
        collector.evicted(freed);
        if (freed > 0) {
            fruitlessRuns = 0;
        } else if (++fruitlessRuns > maxFruitlessRuns
                || scan.failure() != null
                || scan.protection() != Scan.Protection.NOTHING) {
            failed(now);
        }
        return freed;
    }

    @Override
    public long delay() {
        int free = bank.freeList().size();
        if (!goesOn(free)) {
            return Reclaimer.UNTIL_WOKEN;
        }
        if (free <= freeAtLastPause) {
            return 0;
        }
        freeAtLastPause = free;
        return intervalNanos;
    }

    @Override
    public void failed(long now) {
        gaveUpAt = now;
        resting = true;
        draining = false;
    }

    private boolean goesOn(int free) {
        if (draining && levels.evictionsWanted(free) == 0) {
            draining = false;
            whenDrained.run();
        }
        return draining;
    }

    private boolean restsAt(long now) {
        return now - gaveUpAt < intervalNanos;
    }
}
