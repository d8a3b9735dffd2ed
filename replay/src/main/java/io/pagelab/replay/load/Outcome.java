package io.pagelab.replay.load;

import java.io.Serializable;

/**
 * How the timed operations of a {@link Scenario} went. Nothing of its prelude counts.
 *
 * @param directReclaims the stalls: faults that found no frame free to them, and so reclaimed or waited for a daemon
 * @param stallNanos that those faults spent getting a frame, summed over threads
 * @param storeReads in pages, as are the writes
 * @param p99Nanos of all operations, each from when it was due
 * @param busyNanos spent within operations, on average over the threads
 * @param elapsedNanos from when the first operation was due until the last one ended
 * @param meanFreeFrames on the free list, over that time
 */
public record Outcome(
        long operations,
        long faults,
        long directReclaims,
        long stallNanos,
        long storeReads,
        long storeWrites,
        long p99Nanos,
        long busyNanos,
        long elapsedNanos,
        double meanFreeFrames)
        implements Serializable {

    /** Operations for each second that the threads were busy. Unlike {@link #achievedRate}, the pace does not cap it. */
    public double throughput() {
        return operations * 1e9 / Math.max(1, busyNanos);
    }

    /** Operations a second. It is the rate that was asked for, unless the run fell behind. */
    public double achievedRate() {
        return operations * 1e9 / Math.max(1, elapsedNanos);
    }
}
