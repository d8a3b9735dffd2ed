package io.pagelab.redis;

import io.pagelab.reclaim.Daemons;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.spi.Reclaimer;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The thread that runs a {@link Sweeper} a little after there is something to delete, and sleeps otherwise. Any thread
 * may call any method.
 */
final class Janitor {
    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long NAP_AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A round looks at every slot, so a large store has fewer. */
    private static final long NAP_NANOS_PER_SLOT = 100;

    private final Sweeper sweeper;
    private final Stamps stamps;
    private final Daemons daemons = new Daemons(System::nanoTime);
    private final ReclaimerDriver driver;

    /**
     * Callers make work and then read this; a round clears it and then looks for work. All four are volatile, so work
     * is never left waiting for a round that does not come.
     */
    private final AtomicBoolean called = new AtomicBoolean();

    private final AtomicBoolean straysLikely = new AtomicBoolean();
    private volatile boolean everFailed;
    private volatile boolean stopped;

    /** These two are the thread's own. */
    private boolean napping;

    private long napEnds;

    Janitor(Sweeper sweeper, Stamps stamps) {
        this.sweeper = sweeper;
        this.stamps = stamps;
        this.driver = daemons.add("redis-janitor", this::step);
    }

    void start() {
        daemons.start();
    }

    /** A key was discarded. */
    void call() {
        if (!called.get() && !called.getAndSet(true)) {
            driver.wake();
        }
    }

    /** The server may now have keys that no stamp tells of. */
    void suspectStrays() {
        everFailed = true;
        straysLikely.set(true);
        call();
    }

    void stop() {
        stopped = true;
        daemons.stop();
    }

    /** Deletes every key of a store that nobody writes any more, or as many as it can before it throws. */
    void deleteAll() throws IOException {
        for (int slot = 0; slot >= 0 && slot < stamps.span(); slot++) {
            stamps.discard(slot);
        }
        IOException failure = null;
        try {
            sweeper.deleteDiscarded(() -> false);
        } catch (IOException down) {
            failure = down;
        }
        if (failure != null || everFailed) {
            for (Node node : sweeper.nodes()) {
                try {
                    sweeper.deleteStrays(node, () -> false);
                } catch (IOException down) {
                    failure = down;
                }
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private long step(long now) {
        if (!napping) {
            return called.get() ? nap(now, NAP_NANOS + stamps.span() * NAP_NANOS_PER_SLOT) : Reclaimer.UNTIL_WOKEN;
        }
        if (napEnds - now > 0) {
            return napEnds - now;
        }
        napping = false;
        called.set(false);
        try {
            sweep();
            return 0;
        } catch (IOException down) {
            suspectStrays();
            return nap(System.nanoTime(), NAP_AFTER_FAILURE_NANOS);
        }
    }

    private long nap(long now, long nanos) {
        napping = true;
        napEnds = now + nanos;
        return nanos;
    }

    private void sweep() throws IOException {
        sweeper.deleteDiscarded(() -> stopped);
        if (straysLikely.getAndSet(false)) {
            for (Node node : sweeper.nodes()) {
                if (!stopped) {
                    sweeper.deleteStrays(node, () -> stopped);
                }
            }
        }
    }
}
