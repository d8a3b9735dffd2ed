package io.pagelab.policy;

import static io.pagelab.memory.Words.LONG;

import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * A clock that keeps the working set: the hand stamps a page with the time when it clears its accessed bit, and evicts
 * only pages whose stamp is a whole window old. After two fruitless laps it takes the oldest.
 *
 * <p>Time is the number of accesses, summed once a pass from the counts that handles keep anyway. The two laps are part
 * of the policy's definition, so they bound a pass instead of its budget.
 */
public final class WsClock implements Policy {
    private static final int LAPS_BEFORE_OLDEST = 2;

    private final PolicyView view;
    private final long window;
    private final Hand hand;

    /** A race on one of these blurs a page's age, and nothing else. */
    private final MemorySegment stamps;

    private final AtomicLong latestTime = new AtomicLong();
    private final AtomicLong evictionsInsideWindow = new AtomicLong();

    public WsClock(PolicyView view, long window) {
        this.view = view;
        this.window = window;
        this.hand = new Hand(view);
        this.stamps = view.allocate(offset(view.frames()));
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return true;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        // With no window every stamp is old enough, so a fault need not visit each handle to tell the time.
        long now = window == 0 ? 0 : latestTime.accumulateAndGet(view.accesses(), Math::max);
        sweep(pass, LAPS_BEFORE_OLDEST, now, now - window);
        if (pass.wanted() > 0) {
            evictionsInsideWindow.addAndGet(sweep(pass, 1, now, oldestStamp(now)));
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("evictionsInsideWindow", evictionsInsideWindow.get());
    }

    /** Returns how many pages it evicted. */
    private int sweep(ReclaimPass pass, int laps, long now, long latestToEvict) {
        int evicted = 0;
        for (long left = (long) laps * view.end(); left > 0 && pass.wanted() > 0; left--) {
            int frame = hand.advance();
            boolean used = view.clearReferenced(frame);
            boolean old = !used && stamp(frame) <= latestToEvict;
            if (old && pass.evict(frame)) {
                evicted++;
            } else if (used || old) {
                // A page that cannot leave counts as used, or it would be the oldest for ever and shield the rest.
                LONG.setOpaque(stamps, offset(frame), now);
            }
        }
        return evicted;
    }

    private long oldestStamp(long now) {
        long oldest = now;
        for (int frame = 0; frame < view.end(); frame++) {
            if (!view.isBusy(frame)) {
                oldest = Math.min(oldest, stamp(frame));
            }
        }
        return oldest;
    }

    private long stamp(int frame) {
        return (long) LONG.getOpaque(stamps, offset(frame));
    }

    private static long offset(int frame) {
        return (long) frame * Long.BYTES;
    }
}
