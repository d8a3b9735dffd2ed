package io.pagelab.replay.study;

import io.pagelab.PoolStatistics;
import java.util.function.ToLongFunction;

/** What a live pool did between the end of its warm-up and the end of its load. */
record Measurement(Timing timing, PoolStatistics before, PoolStatistics after, long daemonNanos) {
    /** With fewer faults that needed an eviction, one in a hundred means little. */
    static final int ENOUGH_FAULTS = 1000;

    long count(ToLongFunction<PoolStatistics> counter) {
        return counter.applyAsLong(after) - counter.applyAsLong(before);
    }

    long faults() {
        return count(PoolStatistics::faults);
    }

    long stalls() {
        return count(PoolStatistics::directReclaims);
    }

    /** The share of the faults that reclaimed for themselves or waited for the reclaimer. */
    double directPercent() {
        return Words.percent(stalls(), faults());
    }

    double stallMillis() {
        return count(statistics -> statistics.stallTime().toNanos()) / 1e6;
    }

    /** Of one processor. */
    double daemonCpuPercent() {
        return Words.percent(daemonNanos, timing.elapsedNanos());
    }
}
