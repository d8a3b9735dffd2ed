package io.pagelab.gate.fork;

import java.time.Duration;

/** When a run's time is spent, by the monotonic clock. */
public record Deadline(long startNanos, Duration budget) {
    public static Deadline after(Duration budget) {
        return new Deadline(System.nanoTime(), budget);
    }

    public static Deadline never() {
        return after(Duration.ofNanos(Long.MAX_VALUE));
    }

    public Duration spent() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    public Duration left() {
        return budget.minus(spent());
    }
}
