package io.pagelab.cachelib;

import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;

/**
 * Finds the frame to which a victim of one bank moves: in the nearest lower tier that has one free or can free one. That
 * may demote another page in turn. Any thread may call it, with its own {@link Scan}.
 */
final class RoomBelow implements ToIntFunction<Scan> {
    /** A search that fails has examined the whole bank. It is not repeated for one request per this many frames. */
    private static final int FRAMES_PER_SKIP = 64;

    private final Tiers tiers;
    private final FaultRules rules;

    /** Only spares work, so a lost update does no harm. */
    private final AtomicInteger searchesToSkip = new AtomicInteger();

    RoomBelow(Tiers tiers, FaultRules rules) {
        this.tiers = tiers;
        this.rules = rules;
    }

    @Override
    public int applyAsInt(Scan scan) {
        int skips = searchesToSkip.getOpaque();
        int searched = 0;
        Bank bank = scan.bank();
        while (!tiers.isBottom(bank)) {
            bank = tiers.below(bank);
            int frame = take(scan.in(bank), skips == 0);
            if (frame != Frames.NONE) {
                return frame;
            }
            searched += bank.count();
        }
        searchesToSkip.setOpaque(skips == 0 ? searched / FRAMES_PER_SKIP : skips - 1);
        return Frames.NONE;
    }

    private int take(Scan below, boolean maySearch) {
        int frame = below.batch().take();
        if (frame != Frames.NONE) {
            return frame;
        }
        boolean wake = rules.shouldWake(below.bank(), below.bank().freeList().size());
        frame = below.batch().refill(0);
        if (wake) {
            rules.wake(below.bank());
        }
        return frame == Frames.NONE && maySearch ? below.reclaimOne() : frame;
    }
}
