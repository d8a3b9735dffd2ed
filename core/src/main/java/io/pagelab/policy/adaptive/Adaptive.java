package io.pagelab.policy.adaptive;

import io.pagelab.evict.PolicyView;
import io.pagelab.policy.Clock;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.atomic.AtomicInteger;

/** A clock that gives a page its first lap for free only if it came back within a pool's worth of evictions. */
public final class Adaptive implements Policy {
    private static final int PRESENT = 1 << (SHADOW_BITS - 1);

    private final Clock clock;
    private final int frames;
    private final AtomicInteger evictions = new AtomicInteger();

    public Adaptive(PolicyView view) {
        this.clock = new Clock(view, false);
        this.frames = view.frames();
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return shadow != NO_SHADOW && ((evictions.get() - shadow) & (PRESENT - 1)) < frames;
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        return clock.reclaim(pass);
    }

    @Override
    public int evicted(int frame) {
        return PRESENT | (evictions.incrementAndGet() & (PRESENT - 1));
    }
}
