package io.pagelab.monitor;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Admits five messages at once, and earns one back each minute. Any thread may call it. */
final class Allowance {
    static final long REFUSED = -1;
    static final int BURST = 5;
    static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** When all that was taken will have been earned back. */
    private final AtomicLong wholeAt;

    private final AtomicLong refusals = new AtomicLong();

    Allowance(long now) {
        wholeAt = new AtomicLong(now);
    }

    /** Returns {@link #REFUSED}, or else how many were refused since the last that was not. */
    long take(long now) {
        while (true) {
            long seen = wholeAt.get();
            long debt = Math.max(0, seen - now);
            if (debt > (BURST - 1) * INTERVAL_NANOS) {
                refusals.incrementAndGet();
                return REFUSED;
            }
            if (wholeAt.compareAndSet(seen, now + debt + INTERVAL_NANOS)) {
                return refusals.getAndSet(0);
            }
        }
    }
}
