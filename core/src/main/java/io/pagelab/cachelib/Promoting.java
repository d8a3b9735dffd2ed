package io.pagelab.cachelib;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Mover;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * CacheLib's {@code PromotionStrategy}: a bank's {@link RecentHits} move one tier up, while that has free frames above its
 * promotion watermark. Any thread may call {@link #hit}.
 */
final class Promoting implements Duty {
    private final Bank bank;
    private final Bank upper;
    private final Levels upperLevels;
    private final Mover mover;
    private final RecentHits hits;
    private final Lot useful;
    private final boolean underReadPins;
    private final long intervalNanos;

    /**
     * Set while no periodic run is due. The promoter sets it before it looks, so that a hit which it misses mostly finds
     * it set. The notes are not ordered, so in a rare race it is the next hit that wakes the promoter.
     */
    private final AtomicBoolean idle = new AtomicBoolean(true);

    Promoting(
            Bank bank, Bank upper, Levels upperLevels, Parameters parameters, long intervalNanos, EvictionParts pool) {
        this.bank = bank;
        this.upper = upper;
        this.upperLevels = upperLevels;
        this.mover = pool.mover();
        this.hits = new RecentHits(bank, pool.frames().owners(), parameters.hotness());
        this.useful = parameters.usefulLot(Lot.Purpose.LOWER_TIER_HIT, bank);
        this.underReadPins = parameters.allowsDuplicates();
        this.intervalNanos = intervalNanos;
    }

    /** Returns whether the caller should wake the promoter. */
    boolean hit(int frame) {
        if (!useful.wins()) {
            return false;
        }
        hits.note(frame);
        return idle.get() && room() > 0 && idle.compareAndSet(true, false);
    }

    @Override
    public Bank bank() {
        return bank;
    }

    @Override
    public int want(long now) {
        idle.set(true);
        int want = room();
        if (want == 0 || hits.isEmpty()) {
            return 0;
        }
        idle.set(false);
        return want;
    }

    @Override
    public int move(int batch, Scan scan, long now) {
        int moved = 0;
        long newest = hits.newest();
        for (int age = 0; age < hits.capacity() && moved < batch; age++) {
            int from = hits.take(newest - age);
            if (from != Frames.NONE) {
                int to = upper.freeList().take(upperLevels.promotion());
                if (to == Frames.NONE) {
                    break;
                }
                if (mover.promote(from, to, underReadPins, scan.worker())) {
                    moved++;
                } else {
                    scan.worker().batch(upper).drain(); // For the next candidate.
                }
            }
        }
        return moved;
    }

    /** Even if nothing moved, or hits on a page that cannot would wake the promoter without end. */
    @Override
    public long delay() {
        return intervalNanos;
    }

    private int room() {
        return upperLevels.promotionsWanted(upper.freeList().size());
    }
}
