package io.pagelab.bench;

import org.jspecify.annotations.Nullable;

/**
 * One measured row, over all its forks.
 *
 * @param resident the percentage of the pages that fit in memory
 * @param policy "-" for a peer
 * @param reclaimer "-" for a peer
 * @param forks how many forks finished it
 * @param opsPerSecond of all threads together
 * @param error half the width of JMH's 99.9 % interval; null with fewer than three iterations
 * @param bytesPerOp allocated on the Java heap, by any thread
 * @param missRatio faults per operation; null for an implementation without a memory limit
 * @param directReclaimShare of those faults, the share that found no free frame; null for a peer, and without faults
 */
public record BenchRow(
        String benchmark,
        String impl,
        int threads,
        int resident,
        String policy,
        String reclaimer,
        int forks,
        double opsPerSecond,
        @Nullable Double error,
        double bytesPerOp,
        @Nullable Double missRatio,
        @Nullable Double directReclaimShare) {}
