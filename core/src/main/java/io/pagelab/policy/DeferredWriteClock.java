package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.IntColumn;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;

/**
 * The enhanced clock that gives a written page one more lap, and writes it only when it leaves. By accessed and dirty
 * bit, a visit takes (1,1) to (0,1), takes (0,1) and (1,0) to (0,0), and evicts (0,0).
 *
 * <p>The pool's own dirty bit must stay set until the store has the page, so it plays the textbook's "needs a write".
 * The bit that the hand clears is whether the frame's version has moved since the hand noted it.
 */
public final class DeferredWriteClock implements Policy {
    private static final int LAPS_TO_EVICT = 3;

    private final PolicyView view;
    private final Hand hand;

    /** A race on one of these gives or costs a page one lap, and nothing else. */
    private final IntColumn notedVersions;

    public DeferredWriteClock(PolicyView view) {
        this.view = view;
        this.hand = new Hand(view);
        this.notedVersions = new IntColumn(view::allocate, view.frames());
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return true;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        for (long left = Hand.allowance(pass, LAPS_TO_EVICT); left > 0 && pass.wanted() > 0; left--) {
            int frame = hand.advance();
            if (!view.clearReferenced(frame) && !clearWritten(frame)) {
                pass.evict(frame);
            }
        }
        return true;
    }

    private boolean clearWritten(int frame) {
        int version = (int) view.version(frame);
        if (!view.isDirty(frame) || notedVersions.getOpaque(frame) == version) {
            return false;
        }
        notedVersions.setOpaque(frame, version);
        return true;
    }
}
