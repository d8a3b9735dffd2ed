package io.pagelab.cachelib;

import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;

/**
 * What {@code cachelib-lru} and {@code cachelib-2q} share. CacheLib reorders its lists on a hit. Here a hit only leaves a
 * bit, and the page makes its move when it reaches the tail of its list. Victims are chosen by the owner of the lists,
 * and evicted after it has let go.
 */
final class LazyPolicy implements Policy {
    /** The lists of one policy. */
    interface Order {
        OwnedLists lists();

        /**
         * For the owner: examines one candidate. Returns it, off its list, if it is a victim, or {@link Frames#NONE}.
         *
         * @param afterRefusal whether the last victim could not leave
         */
        int examine(boolean afterRefusal);
    }

    private final Order order;
    private final OwnedLists lists;
    private final int candidatesPerTurn;

    LazyPolicy(Order order, int candidatesPerTurn) {
        this.order = order;
        this.lists = order.lists();
        this.candidatesPerTurn = candidatesPerTurn;
    }

    @Override
    public boolean admit(int frame, int shadow) {
        lists.submit(frame);
        return false;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int[] victims = pass.scratch();
        int budget = pass.budget();
        boolean refused = false;
        while (budget > 0 && pass.wanted() > 0) {
            if (!lists.tryOwn()) {
                return false;
            }
            int count = 0;
            try {
                int most = Math.min(victims.length, pass.wanted());
                for (int turn = Math.min(budget, candidatesPerTurn); turn > 0 && count < most; turn--, budget--) {
                    int victim = order.examine(refused);
                    refused = false;
                    if (victim != Frames.NONE) {
                        victims[count++] = victim;
                    }
                }
            } finally {
                lists.disown();
            }
            refused = !lists.evictAll(victims, count, pass);
        }
        return true;
    }
}
