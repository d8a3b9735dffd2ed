package io.pagelab.reclaim;

import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;

/** Frees one frame at the fault that needs it, and keeps no reserve: the textbook model that fault counts assume. */
public final class Demand implements Reclaimer {
    @Override
    public int reserve() {
        return 0;
    }

    @Override
    public int directTarget() {
        return 1;
    }

    @Override
    public boolean worksInBackground() {
        return false;
    }

    @Override
    public boolean shouldWake(int freeFrames) {
        return false;
    }

    @Override
    public long step(ReclaimHost host, long nowNanos) {
        return UNTIL_WOKEN;
    }
}
