package io.pagelab.xnu;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Whether a run of the scan is getting anywhere. XNU scans until a kill brings relief. A pool has errors to report
 * instead, so a run that is futile ends. Any thread may call the first group of methods; the rest is for the scan.
 */
final class Progress {
    private static final int MOST_REFUSALS = 32;

    /** A page may be busy twice and in use once before it can leave. */
    private static final int LOOKS_PER_FRAME = 4;

    private final long mostIdleLooks;
    private final AtomicLong freed = new AtomicLong();
    private final AtomicLong looks = new AtomicLong();
    private final AtomicInteger refusalsInARow = new AtomicInteger();
    private long freedAtLastLook;
    private long idleLooks;

    Progress(int frames) {
        mostIdleLooks = (long) LOOKS_PER_FRAME * frames;
    }

    void freedOne() {
        freed.incrementAndGet();
        if (refusalsInARow.get() != 0) {
            refusalsInARow.set(0);
        }
    }

    /** A store, the minimum time to live or a region's lock has kept a victim. */
    void refusedOne() {
        refusalsInARow.incrementAndGet();
    }

    boolean isRefused() {
        return refusalsInARow.get() >= MOST_REFUSALS;
    }

    long freed() {
        return freed.get();
    }

    /** How many pages the scan has ever chosen. */
    long looks() {
        return looks.getOpaque();
    }

    // For the scan.

    void begin() {
        refusalsInARow.set(0);
        idleLooks = 0;
    }

    void lookedAtOne() {
        looks.setOpaque(looks.getPlain() + 1);
        long now = freed.get();
        idleLooks = now == freedAtLastLook ? idleLooks + 1 : 0;
        freedAtLastLook = now;
    }

    void foundNothing() {
        freedAtLastLook = freed.get();
        idleLooks = Long.MAX_VALUE / 2;
    }

    /** Whether it has been once round the pool with nothing freed. */
    boolean isStruggling() {
        return idleLooks > mostIdleLooks / LOOKS_PER_FRAME || refusalsInARow.get() > 0;
    }

    boolean isFutile() {
        return isRefused() || (idleLooks > mostIdleLooks && freed.get() == freedAtLastLook);
    }
}
