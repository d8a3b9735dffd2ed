package example;

import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * Draws frames at random, and evicts the first whose page was not used since it was last drawn. With no order to keep,
 * it holds on to a part of a loop that LRU would lose whole. Any thread may call any method.
 */
final class RandomPolicy implements Policy {
    private final PolicyHost host;

    /** Hashing a counter needs no lock, and lets every replay draw the same frames. */
    private final AtomicLong draws = new AtomicLong();

    RandomPolicy(PolicyHost host) {
        this.host = host;
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return false; // A page must be used again to earn a second chance.
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        for (int examined = 0; examined < pass.budget() && pass.wanted() > 0; examined++) {
            int frame = draw();
            if (!host.clearReferenced(frame)) {
                pass.evict(frame); // The pool refuses a frame that is pinned or free.
            }
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("draws", draws.get());
    }

    private int draw() {
        long hash = draws.incrementAndGet() * 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 32) * 0xD6E8FEB86659FD93L;
        return (int) Math.unsignedMultiplyHigh(hash, host.frames());
    }
}
