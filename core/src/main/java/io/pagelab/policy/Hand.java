package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicLong;

/** A clock's hand. Any thread may move it, and no two are given the same frame on one lap. */
final class Hand {
    private final PolicyView view;
    private final AtomicLong visits = new AtomicLong();

    Hand(PolicyView view) {
        this.view = view;
    }

    /** The visits allowed to a policy that may need {@code laps} laps to find a victim: the last pass gets them all. */
    static long allowance(ReclaimPass pass, int laps) {
        return pass.priority() == 0 ? (long) laps * pass.budget() : pass.budget();
    }

    /** Returns the frame under the hand, and moves on. */
    int advance() {
        return (int) (visits.getAndIncrement() % view.end());
    }
}
