package io.pagelab.policy;

import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;

/**
 * Evicts the page that has been resident longest, however hot. It keeps a real queue, because the order of frames says
 * nothing about arrival once they are freed in batches. A page that cannot leave goes to the back.
 */
public final class Fifo implements Policy {
    private static final int QUEUE = 0;

    private final OwnedLists lists;

    public Fifo(PolicyHost host) {
        this.lists = new OwnedLists(host, 1, _ -> QUEUE);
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
        while (budget > 0 && pass.wanted() > 0) {
            if (!lists.tryOwn()) {
                return false;
            }
            int count = takeOldestAndDisown(victims, Math.min(victims.length, Math.min(budget, pass.wanted())));
            if (count == 0) {
                break;
            }
            budget -= count;
            lists.evictAll(victims, count, pass);
        }
        return true;
    }

    private int takeOldestAndDisown(int[] victims, int most) {
        try {
            int count = 0;
            for (int frame = lists.coldest(QUEUE); frame != Frames.NONE && count < most; frame = lists.coldest(QUEUE)) {
                lists.remove(frame);
                victims[count++] = frame;
            }
            return count;
        } finally {
            lists.disown();
        }
    }
}
