package io.pagelab.edm;

import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * LPET's choice of victims. A cursor circles the pages in their order of arrival, and stays where it is between runs. It
 * evicts an idle page, and marks any other idle. After as many visits as the ring had pages, a run evicts regardless.
 *
 * <p>Each pass is a run. It moves the cursor in short turns as the owner of the {@link Ring}, and evicts between them.
 */
final class LpetPolicy implements Policy {
    private static final int VISITS_PER_TURN = 64;

    private final PolicyHost host;
    private final Ring ring;
    private final AtomicInteger pages = new AtomicInteger();

    /** Only the ring's owner writes these. */
    private final AtomicLong visits = new AtomicLong();

    private final AtomicLong forcedVictims = new AtomicLong();

    LpetPolicy(PolicyHost host) {
        this.host = host;
        this.ring = new Ring(host);
    }

    @Override
    public boolean admit(int frame, int shadow) {
        pages.incrementAndGet();
        ring.append(frame);
        return true;
    }

    @Override
    public int evicted(int frame) {
        pages.decrementAndGet();
        return NO_SHADOW;
    }

    @Override
    public void unmapped(int frame) {
        pages.decrementAndGet();
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int lap = pages.get();
        int[] victims = pass.scratch();
        // A lap of pages that cannot leave ends the run. In a large pool a light pass gives up sooner, or a dead store
        // would cost a lap at each of the thirteen priorities.
        int mostStuck = Math.min(lap, Math.max(pass.budget(), VISITS_PER_TURN));
        int stuck = 0;
        long visited = 0;
        while (pass.wanted() > 0 && stuck < mostStuck && visited < 2L * lap) {
            if (!ring.tryOwn()) {
                return false;
            }
            int most = Math.min(pass.wanted(), victims.length);
            long end = Math.min(visited + VISITS_PER_TURN, 2L * lap);
            int count = 0;
            try {
                // A turn ends where the ring wraps, or the cursor could meet a victim that it has yet to evict.
                for (boolean wrapped = false; !wrapped && count < most && stuck < mostStuck && visited < end; ) {
                    int frame = ring.cursor();
                    if (frame == Frames.NONE) {
                        return true; // Other threads have taken them all.
                    }
                    if (host.isBusy(frame)) {
                        stuck++;
                    } else if (isVictim(frame, visited >= lap)) {
                        victims[count++] = frame;
                    } else {
                        stuck = 0;
                    }
                    visited++;
                    increment(visits);
                    wrapped = ring.pass(frame);
                }
            } finally {
                ring.disown();
            }
            for (int i = 0; i < count; i++) {
                stuck = pass.evict(victims[i]) ? 0 : stuck + 1;
            }
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("visits", visits.get());
        counters.accept("forcedVictims", forcedVictims.get());
    }

    /** Leaves the page marked idle. */
    private boolean isVictim(int frame, boolean regardless) {
        boolean used = host.clearReferenced(frame);
        if (used && regardless) {
            increment(forcedVictims);
        }
        return !used || regardless;
    }

    private static void increment(AtomicLong counter) {
        counter.setOpaque(counter.getPlain() + 1);
    }
}
