package io.pagelab.memory;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread's wait for another: it spins, then yields, then sleeps ever longer, up to a millisecond. Waiters poll, so
 * there is no wake-up to lose and a release costs its holder nothing. An interrupt neither ends a wait nor is cleared
 * by it.
 */
public final class Patience {
    private static final int SPINS = 64;
    private static final int SPINS_AND_YIELDS = SPINS + 8;
    private static final long LONGEST_SLEEP = TimeUnit.MILLISECONDS.toNanos(1);

    private final long limitNanos;
    private final @Nullable Simulator simulator;
    private int pauses;
    private long startedAt;
    private long waitedNanos;

    public Patience(long limitNanos) {
        this(limitNanos, null);
    }

    /** With a simulator, the wait is in its time. */
    public Patience(long limitNanos, @Nullable Simulator simulator) {
        this.limitNanos = limitNanos;
        this.simulator = simulator;
    }

    public static Patience unlimited() {
        return new Patience(Long.MAX_VALUE);
    }

    /** Begins a new wait. */
    public void reset() {
        pauses = 0;
        waitedNanos = 0;
    }

    /** Waits a little, unless the limit has passed. */
    public boolean pause() {
        if (pauses < SPINS) {
            pauses++;
            Thread.onSpinWait();
            return true;
        }
        return giveWay();
    }

    /** As {@link #pause}, for a caller whose every try is too costly to spin on. */
    public boolean giveWay() {
        long now = simulator == null ? System.nanoTime() : simulator.getAsLong();
        if (pauses <= SPINS) {
            pauses = SPINS;
            startedAt = now;
        }
        waitedNanos = now - startedAt;
        if (waitedNanos >= limitNanos) {
            return false;
        }
        if (pauses < SPINS_AND_YIELDS) {
            pauses++;
            yieldProcessor();
        } else {
            sleep(Math.min(waitedNanos / 4, LONGEST_SLEEP));
        }
        return true;
    }

    /** The length of this wait at its last pause, not counting the spins. */
    public long waitedNanos() {
        return waitedNanos;
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield is a courtesy to a holder that lost its processor.
    private void yieldProcessor() {
        if (simulator == null) {
            Thread.yield();
        } else {
            simulator.giveWay();
        }
    }

    private void sleep(long nanos) {
        if (simulator != null) {
            simulator.sleep(nanos);
            return;
        }
        boolean interrupted = Thread.interrupted(); // An interrupted thread would not park.
        if (interrupted) {
            // An interrupt also leaves a permit. With that the sleep would be a spin, and a few virtual threads that
            // spin take every carrier from the one that they wait for (PatienceTest).
            LockSupport.parkNanos(1);
        }
        LockSupport.parkNanos(nanos);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
