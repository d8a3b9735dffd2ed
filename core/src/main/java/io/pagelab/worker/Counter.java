package io.pagelab.worker;

/** What each {@link Worker} counts. {@code PoolStatistics} defines them. */
public enum Counter {
    FAULTS,
    REFAULTS,
    EVICTIONS,
    WRITE_BACKS,
    FAILED_WRITES,
    DIRECT_RECLAIMS,
    STALL_NANOS,
    SWEEPS,
    SWEPT_PAGES,
    TLB_MISSES,
    TLB_FLUSHES
}
