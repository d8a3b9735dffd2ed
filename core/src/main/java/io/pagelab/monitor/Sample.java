package io.pagelab.monitor;

/** A pool's levels, and its counts since it opened. {@code PoolStatistics} defines them. */
public record Sample(
        long accesses,
        long faults,
        long refaults,
        long evictions,
        long writeBacks,
        long failedWrites,
        long directReclaims,
        long stallNanos,
        long residentBytes,
        long freeBytes,
        long swappedBytes) {}
