package io.pagelab.replay.model;

import io.pagelab.PoolStatistics;
import java.util.Map;

/**
 * What a memory has done so far. Pages that are still dirty are not counted as written back.
 *
 * @param fallbackEvictions those of the {@code evictions} for which the policy found no victim, so that the pool chose
 */
public record Counts(
        long faults,
        long writeBacks,
        long directReclaims,
        long evictions,
        long fallbackEvictions,
        Map<String, Long> policyCounters) {

    /** Of a reference model, which evicts one page at a time. */
    public Counts(long faults, long writeBacks, long evictions) {
        this(faults, writeBacks, evictions, evictions, 0, Map.of());
    }

    static Counts of(PoolStatistics pool) {
        return new Counts(
                pool.faults(),
                pool.writeBacks(),
                pool.directReclaims(),
                pool.evictions(),
                pool.fallbackEvictions(),
                pool.policyCounters());
    }
}
