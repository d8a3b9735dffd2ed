package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Words;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;

/**
 * A hand circles the frames: it spares a page that was used since its last visit, and evicts one that was not. Threads
 * share the hand by claiming stretches of the circle, so no two visit a frame on the same lap.
 */
public final class Clock implements Policy {
    private static final int VISITS = 0;

    /** The visits at the start of some recent lap. Any multiple of the frames is right, so threads may race on it. */
    private static final int LAP_START = 1;

    private final PolicyView view;
    private final boolean loadsAccessed;
    private final Longs hand;

    /** Without {@code loadsAccessed}, a page must be used a second time to survive the hand's first visit. */
    public Clock(PolicyView view, boolean loadsAccessed) {
        this.view = view;
        this.hand = view.allocateLongs(Words.ISOLATED / Long.BYTES);
        this.loadsAccessed = loadsAccessed;
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return loadsAccessed;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int frames = view.end();
        int budget = pass.budget();
        while (budget > 0 && pass.wanted() > 0) {
            // A visit evicts at most one page, so the whole stretch is needed and the hand skips nothing.
            int stretch = Math.min(budget, pass.wanted());
            int frame = frameAt(hand.getAndAdd(VISITS, stretch), frames);
            for (int i = 0; i < stretch; i++) {
                if (!view.clearReferenced(frame)) {
                    pass.evict(frame);
                }
                frame = frame + 1 == frames ? 0 : frame + 1;
            }
            budget -= stretch;
        }
        return true;
    }

    /** Divides only once a lap, since a division costs as much as the rest of a visit. */
    private int frameAt(long visits, int frames) {
        long frame = visits - hand.getOpaque(LAP_START);
        if (Long.compareUnsigned(frame, frames) >= 0) {
            frame = visits % frames;
            hand.setOpaque(LAP_START, visits - frame);
        }
        return (int) frame;
    }
}
