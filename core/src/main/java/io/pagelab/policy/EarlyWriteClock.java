package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * The enhanced clock that writes a dirty page as the hand passes, and evicts only clean ones. By accessed and dirty bit,
 * a visit takes (1,1) to (1,0) and (0,1) to (0,0) with a write, takes (1,0) to (0,0), and evicts (0,0).
 */
public final class EarlyWriteClock implements Policy {
    private static final int LAPS_TO_EVICT = 3;

    private final PolicyHost host;
    private final Hand hand;
    private final AtomicLong earlyWriteBacks = new AtomicLong();

    public EarlyWriteClock(PolicyView host) {
        this.host = host;
        this.hand = new Hand(host);
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return true;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        for (long left = Hand.allowance(pass, LAPS_TO_EVICT); left > 0 && pass.wanted() > 0; left--) {
            int frame = hand.advance();
            if (host.isDirty(frame)) {
                if (pass.writeBack(frame)) {
                    earlyWriteBacks.incrementAndGet();
                }
            } else if (!host.clearReferenced(frame)) {
                pass.evict(frame);
            }
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("earlyWriteBacks", earlyWriteBacks.get());
    }
}
