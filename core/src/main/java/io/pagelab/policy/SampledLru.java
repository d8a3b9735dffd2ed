package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.IntColumn;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * Clears every accessed bit at once, and evicts pages that have not been used since. A new sample starts each time half
 * of the pool has been evicted, or sooner if every page has been used.
 *
 * <p>A system with no accessed bit revokes access instead, and learns of the next use by a soft fault. Here that use
 * leaves the hit path to set the bit. It is counted later, when the bit is found set on a page marked as revoked.
 */
public final class SampledLru implements Policy {
    private static final int GRANTED = 0;
    private static final int REVOKED = 1;

    private final PolicyView view;
    private final Hand hand;
    private final IntColumn access;
    private final AtomicLong evictionsInSample = new AtomicLong();
    private final AtomicLong samples = new AtomicLong();
    private final AtomicLong softFaults = new AtomicLong();

    public SampledLru(PolicyView view) {
        this.view = view;
        this.hand = new Hand(view);
        this.access = new IntColumn(view::allocate, view.frames());
    }

    @Override
    public boolean admit(int frame, int shadow) {
        access.setOpaque(frame, GRANTED);
        return true;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        evictUnused(pass);
        long evictions = evictionsInSample.get();
        if (pass.wanted() > 0) {
            evictionsInSample.set(0);
            startSample();
            evictUnused(pass);
        } else if (evictions >= Math.ceilDiv(view.managed(), 2) && evictionsInSample.compareAndSet(evictions, 0)) {
            startSample(); // After the search, because a fresh sample cannot tell one page from another.
        }
        return true;
    }

    @Override
    public int evicted(int frame) {
        evictionsInSample.incrementAndGet();
        unmapped(frame);
        return NO_SHADOW;
    }

    @Override
    public void unmapped(int frame) {
        if (access.getAndSet(frame, GRANTED) == REVOKED && view.isReferenced(frame)) {
            softFaults.incrementAndGet();
        }
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        long count = softFaults.get();
        for (int frame = 0; frame < view.end(); frame++) {
            if (access.getOpaque(frame) == REVOKED && view.isReferenced(frame)) {
                count++;
            }
        }
        counters.accept("samples", samples.get());
        counters.accept("softFaults", count);
    }

    /** Only a whole lap shows that every page has been used, so that bounds a pass instead of its budget. */
    private void evictUnused(ReclaimPass pass) {
        for (int left = view.end(); left > 0 && pass.wanted() > 0; left--) {
            int frame = hand.advance();
            if (!view.isReferenced(frame)) {
                pass.evict(frame);
            }
        }
    }

    private void startSample() {
        long found = 0;
        for (int frame = 0; frame < view.end(); frame++) {
            boolean used = view.clearReferenced(frame);
            if (access.getAndSet(frame, REVOKED) == REVOKED && used) {
                found++;
            }
        }
        softFaults.addAndGet(found);
        samples.incrementAndGet();
    }
}
