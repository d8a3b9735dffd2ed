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
    REFAULT_NANOS,
    READ_AHEADS,
    DROPPED_BEHIND,
    COPIES_ON_WRITE,
    LOWER_TIER_HITS,
    DEMOTIONS,
    PROMOTIONS,
    MIGRATIONS,
    COMPACTIONS,
    NODE_MISSES,
    QUOTA_EVICTIONS,
    SWEEPS,
    SWEPT_PAGES,
    BATCH_REFILLS,
    TLB_MISSES,
    TLB_PAGES_INVALIDATED,
    TLB_FLUSHES
}
