package io.pagelab.replay.virtual;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs threads one at a time, always the one that is furthest behind in virtual time. So blocking code, such as a daemon
 * in the middle of a write, overlaps with the other threads as it would live, and does the same on every run.
 *
 * <p>One thread adds the first strands and calls {@link #run}. Until that returns, only the running strand may call a
 * method.
 */
final class Scheduler {
    /** As a time or a length of time. */
    static final long NEVER = Long.MAX_VALUE;

    /** A simulated thread. */
    static final class Strand {
        private final Thread thread;
        private long time;
        private boolean started;
        private boolean parked;

        /**
         * Set by the strand that hands over, after all its work, and read by this one before any of its own. Otherwise it
         * could see a stale pool, whose words are plain arrays (SchedulerTest).
         */
        private volatile boolean hasTurn;

        private Strand(Scheduler scheduler, Runnable body) {
            thread = scheduler.carrier.unstarted(() -> scheduler.live(this, body));
            time = scheduler.now;
        }
    }

    /** Those that have not ended. Of two with the same time, the earlier here goes first. */
    private final List<Strand> strands = new ArrayList<>();

    private final Carrier carrier = new Carrier();
    private final Semaphore allEnded = new Semaphore(0);
    private @Nullable Strand running;
    private long now;
    private long slack;

    /** No other strand is due before this. */
    private long horizon = NEVER;

    private boolean ending;
    private @Nullable Throwable failure;
    private volatile boolean cancelled;

    /** The new strand is due at once. It must return soon after {@link #isEnding}. */
    Strand add(Runnable body) {
        var strand = new Strand(this, body);
        strands.add(strand);
        horizon = Math.min(horizon, now);
        return strand;
    }

    /**
     * Returns when every strand has ended, or throws the first thing that one threw.
     *
     * @throws CancellationException if the caller is interrupted; its flag stays set
     */
    void run() {
        handOver();
        try {
            allEnded.acquire();
        } catch (InterruptedException e) {
            cancelled = true;
            allEnded.acquireUninterruptibly();
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped");
        } finally {
            carrier.close();
        }
        switch (failure) {
            case null -> {}
            case Error error -> throw error;
            default -> throw (RuntimeException) failure;
        }
    }

    /** The running strand's time. */
    long now() {
        return now;
    }

    boolean isRunning(Strand strand) {
        return strand.equals(running);
    }

    /** Lets a strand get so far ahead of the others before it hands over, which costs far more than a hit. */
    void allowSlack(long nanos) {
        slack = nanos;
    }

    /** Nothing cuts this short. Outside {@link #run}, no time passes. */
    void pass(long nanos) {
        if (running != null) {
            now += nanos;
            if (now - slack > horizon) {
                suspend(running, now);
            }
        }
    }

    /** Lets at most so long pass: {@link #unpark} and {@link #end} cut it short. */
    void park(long nanos) {
        Strand self = Objects.requireNonNull(running);
        if (!ending) {
            self.parked = true;
            suspend(self, nanos > NEVER - now ? NEVER : now + nanos);
            self.parked = false;
        }
    }

    /** Has a parked strand go on after {@code delay}, or sooner if it would anyway. Returns whether it was parked. */
    boolean unpark(Strand strand, long delay) {
        if (!strand.parked) {
            return false;
        }
        strand.parked = false;
        strand.time = Math.min(strand.time, now + delay);
        horizon = Math.min(horizon, strand.time);
        return true;
    }

    /** Asks every strand to return. So does a failure of one, and a moment at which all are parked for good. */
    void end() {
        ending = true;
        strands.forEach(strand -> unpark(strand, 0));
    }

    boolean isEnding() {
        if (cancelled && !ending) {
            end();
        }
        return ending;
    }

    private void live(Strand self, Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | Error thrown) {
            failure = failure == null ? thrown : failure;
            end();
        } finally {
            strands.remove(self);
            handOver();
        }
    }

    private void suspend(Strand self, long until) {
        self.time = until;
        self.hasTurn = false;
        handOver();
        while (!self.hasTurn) {
            LockSupport.park(this);
        }
    }

    /** The caller must touch nothing afterwards, until it has the turn again. */
    private void handOver() {
        Strand previous = running;
        Strand next = chooseNext();
        if (next != null && next.time == NEVER) {
            end();
            next = chooseNext();
        }
        running = next;
        if (next == null) {
            allEnded.release();
            return;
        }
        now = next.time;
        boolean started = next.started;
        next.started = true;
        next.hasTurn = true;
        if (!started) {
            next.thread.start();
        } else if (!next.equals(previous)) {
            LockSupport.unpark(next.thread);
        }
    }

    private @Nullable Strand chooseNext() {
        Strand first = null;
        horizon = NEVER;
        for (Strand strand : strands) {
            if (first == null || strand.time < first.time) {
                horizon = first == null ? NEVER : first.time;
                first = strand;
            } else {
                horizon = Math.min(horizon, strand.time);
            }
        }
        return first;
    }
}
