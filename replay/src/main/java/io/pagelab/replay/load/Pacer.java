package io.pagelab.replay.load;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Runs operations open-loop: each is due at a fixed time and is timed from then, so a stall counts against all that
 * queue behind it. Any thread may call any method.
 *
 * @param pause lets at most about that many nanoseconds pass
 */
public record Pacer(LongSupplier clock, LongConsumer pause) {
    /** A park overshoots by less than this on a quiet machine. */
    private static final long SPIN_NANOS = 200_000;

    /** A yield that finds no other thread returns sooner than this. */
    private static final long YIELD_NANOS = 3000;

    /** Starts each operation on time, and at a high rate takes a whole processor for that. */
    public static final Pacer PUNCTUAL = new Pacer(System::nanoTime, Pacer::parkThenSpin);

    /** As punctual while it has a processor to itself, but it lets any other thread go first. */
    public static final Pacer COURTEOUS = new Pacer(System::nanoTime, Pacer::parkThenYield);

    /** For a load whose latency does not matter. It leaves the processor to others between operations. */
    public static final Pacer SLEEPY = new Pacer(System::nanoTime, LockSupport::parkNanos);

    /** One thread's operations, numbered from 0. Times are in nanoseconds after the start of the run. */
    public interface Plan {
        long dueNanos(long operation);

        void perform(long operation);

        void ended(long operation, long due, long begun, long ended);

        /** The thread has time on its hands. Returns how much of it may pass before the next call. */
        default long idle(long now, long untilDue) {
            return untilDue;
        }
    }

    /**
     * Returns when the last operation ended.
     *
     * @param start by the clock; it may lie ahead
     * @param cutOff the run ends with the first operation that ends after this
     */
    public long run(Plan plan, long operations, long start, long cutOff) {
        long now = 0;
        for (long operation = 0; operation < operations && now < cutOff; operation++) {
            now = runOne(plan, operation, start);
        }
        return now;
    }

    /** Closed-loop: returns how many operations a second ran back to back. */
    public long runFlatOut(Duration time, Runnable operation) {
        long length = time.toNanos();
        long start = clock.getAsLong();
        long done = 0;
        long elapsed;
        do {
            operation.run();
            done++;
            elapsed = clock.getAsLong() - start;
        } while (elapsed < length);
        return Math.round(done * 1e9 / elapsed);
    }

    public void rest(Duration time) {
        await(clock.getAsLong() + time.toNanos());
        stopIfInterrupted();
    }

    /** Returns at that time by the clock, or sooner if the thread is interrupted, which it stays. */
    public void await(long due) {
        for (long left = due - clock.getAsLong();
                left > 0 && !Thread.currentThread().isInterrupted();
                left = due - clock.getAsLong()) {
            pause.accept(left);
        }
    }

    /** A pool ignores interrupts, so a live run looks for them itself. */
    public static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new RunFailedException("stopped");
        }
    }

    /** Apart from the loop, so that a new run finds it compiled. */
    private long runOne(Plan plan, long operation, long start) {
        stopIfInterrupted();
        long due = plan.dueNanos(operation);
        long begun = clock.getAsLong() - start;
        while (begun < due) {
            stopIfInterrupted();
            pause.accept(plan.idle(begun, due - begun));
            begun = clock.getAsLong() - start;
        }
        plan.perform(operation);
        long ended = clock.getAsLong() - start;
        plan.ended(operation, due, begun, ended);
        return ended;
    }

    private static void parkThenSpin(long nanos) {
        if (nanos > SPIN_NANOS) {
            LockSupport.parkNanos(nanos - SPIN_NANOS);
        } else {
            Thread.onSpinWait();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing but punctuality depends on the yield.
    private static void parkThenYield(long nanos) {
        if (nanos > YIELD_NANOS && nanos <= SPIN_NANOS) {
            Thread.yield();
        } else {
            parkThenSpin(nanos);
        }
    }
}
