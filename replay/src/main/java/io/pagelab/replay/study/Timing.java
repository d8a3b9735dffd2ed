package io.pagelab.replay.study;

import java.time.Duration;
import org.HdrHistogram.Histogram;

/**
 * How the operations of one paced run went.
 *
 * @param latencies in nanoseconds, each from when its operation was due
 * @param busyNanos spent within operations
 * @param heldUpNanos spent outside them although one was due, as when the thread had no processor
 */
record Timing(Histogram latencies, long plannedNanos, long elapsedNanos, long busyNanos, long heldUpNanos) {
    /** A run may end this share late, since any run can end in a hiccup. */
    private static final double TOLERANCE = 0.02;

    long operations() {
        return latencies.getTotalCount();
    }

    /** If not, the latencies measure a growing queue, and say little about the pool. */
    boolean keptPace() {
        return elapsedNanos <= plannedNanos * (1 + TOLERANCE);
    }

    double busyPercent() {
        return Words.percent(busyNanos, elapsedNanos);
    }

    double heldUpPercent() {
        return Words.percent(heldUpNanos, elapsedNanos);
    }

    double micros(double percentile) {
        return latencies.getValueAtPercentile(percentile) / 1e3;
    }

    long slowerThan(Duration limit) {
        return operations() - latencies.getCountBetweenValues(0, limit.toNanos());
    }
}
