package io.pagelab.xnu;

import java.util.function.IntSupplier;

/** What the scan does about a full compressor queue. For the scan alone. */
final class FlowControl {
    enum State {
        IDLE,
        DELAYED,
        DEADLOCK_DETECTED
    }

    private final ScanTuning tuning;
    private final IntSupplier waiters;
    private final Runnable onDeadlock;
    private State state = State.IDLE;
    private long timerStartedAt;
    private long freed;
    private long reliefAt;

    FlowControl(ScanTuning tuning, IntSupplier waiters, Runnable onDeadlock) {
        this.tuning = tuning;
        this.waiters = waiters;
        this.onDeadlock = onDeadlock;
    }

    State state() {
        return state;
    }

    /** How many more pages must be freed to end a deadlock. */
    int relief() {
        return state == State.DEADLOCK_DETECTED ? (int) Math.max(0, reliefAt - freed) : 0;
    }

    void reset() {
        state = State.IDLE;
    }

    /** Notes how many pages have ever been freed. */
    void freedSoFar(long pages) {
        freed = pages;
    }

    /** Returns how long the scan should wait, or 0 to go on. */
    long regulate(long now, boolean queueIsFull, boolean hasFilePagesToSpare) {
        return switch (state) {
            case IDLE -> queueIsFull && !hasFilePagesToSpare ? delay(now) : 0;
            case DELAYED -> whileDelayed(now, queueIsFull);
            case DEADLOCK_DETECTED -> relief() > 0 ? 0 : afterRelief(now, queueIsFull);
        };
    }

    private long whileDelayed(long now, boolean queueIsFull) {
        if (!queueIsFull) {
            state = State.IDLE;
            return 0;
        }
        long left = tuning.deadlockWait - (now - timerStartedAt);
        if (left > 0) {
            return Math.min(left, tuning.flowWait);
        }
        state = State.DEADLOCK_DETECTED;
        reliefAt = freed + tuning.relief + waiters.getAsInt();
        onDeadlock.run();
        return 0;
    }

    private long afterRelief(long now, boolean queueIsFull) {
        long wait = delay(now);
        return queueIsFull ? wait : 0;
    }

    private long delay(long now) {
        state = State.DELAYED;
        timerStartedAt = now;
        return Math.min(tuning.deadlockWait, tuning.flowWait);
    }
}
