package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;

/**
 * A hand circles the frames: it spares a page that was used since its last visit, and evicts one that was not. Threads
 * share the hand by claiming stretches of the circle, so no two visit a frame on the same lap.
 */
public final class Clock implements Policy {
    private final PolicyView view;
    private final boolean loadsAccessed;
    private final Hand hand;

    /** Without {@code loadsAccessed}, a page must be used a second time to survive the hand's first visit. */
    public Clock(PolicyView view, boolean loadsAccessed) {
        this.view = view;
        this.hand = new Hand(view);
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
            int frame = hand.claim(stretch, frames);
            for (int i = 0; i < stretch; i++) {
                if (!view.clearReferenced(frame)) {
                    pass.evict(frame);
                }
                frame = Hand.next(frame, frames);
            }
            budget -= stretch;
        }
        return true;
    }
}
