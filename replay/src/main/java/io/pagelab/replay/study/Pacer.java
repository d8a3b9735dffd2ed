package io.pagelab.replay.study;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/**
 * Runs operations open-loop: each is due at a fixed time and is timed from then, so a stall counts against all that
 * queue behind it. Any thread may call any method.
 *
 * @param pause lets at most about that many nanoseconds pass
 */
record Pacer(LongSupplier clock, LongConsumer pause) {
    /** A park overshoots by less than this on a quiet machine. */
    private static final long SPIN_NANOS = 200_000;

    private static final double NANOS_PER_SECOND = 1e9;
    private static final int SIGNIFICANT_DIGITS = 3;

    /** A run that has fallen behind is cut off at this many times its length. */
    private static final int LONGEST_OVERRUN = 2;

    /** Starts each operation on time, and at a high rate takes a whole processor for that. */
    static final Pacer PUNCTUAL = new Pacer(System::nanoTime, Pacer::parkThenSpin);

    /** For a load whose latency does not matter. It leaves the processor to others between operations. */
    static final Pacer SLEEPY = new Pacer(System::nanoTime, LockSupport::parkNanos);

    Timing run(int rate, Duration time, Runnable operation) {
        long length = time.toNanos();
        double interval = NANOS_PER_SECOND / rate;
        long planned = Math.max(1, Math.round(length / interval));
        Histogram latencies = new Histogram(Duration.ofDays(1).toNanos(), SIGNIFICANT_DIGITS);
        long start = clock.getAsLong();
        long now = 0;
        long busy = 0;
        long heldUp = 0;
        for (long done = 0; done < planned && now < LONGEST_OVERRUN * length; done++) {
            long due = (long) (done * interval);
            long begun = await(start + due) - start;
            heldUp += begun - Math.max(due, now);
            operation.run();
            now = clock.getAsLong() - start;
            latencies.recordValue(now - due);
            busy += now - begun;
        }
        return new Timing(latencies, length, Math.max(length, now), busy, heldUp);
    }

    /** Closed-loop: returns how many operations a second ran back to back. */
    long runFlatOut(Duration time, Runnable operation) {
        long length = time.toNanos();
        long start = clock.getAsLong();
        long done = 0;
        long elapsed;
        do {
            operation.run();
            done++;
            elapsed = clock.getAsLong() - start;
        } while (elapsed < length);
        return Math.round(done * NANOS_PER_SECOND / elapsed);
    }

    void rest(Duration time) {
        await(clock.getAsLong() + time.toNanos());
    }

    /** A pool ignores interrupts, so a live study looks for them itself. */
    static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new StudyFailedException("stopped");
        }
    }

    /** Returns the time, which is no earlier than {@code due}. */
    private long await(long due) {
        long now = clock.getAsLong();
        while (due - now > 0) {
            stopIfInterrupted();
            pause.accept(due - now);
            now = clock.getAsLong();
        }
        return now;
    }

    private static void parkThenSpin(long nanos) {
        if (nanos > SPIN_NANOS) {
            LockSupport.parkNanos(nanos - SPIN_NANOS);
        } else {
            Thread.onSpinWait();
        }
    }
}
