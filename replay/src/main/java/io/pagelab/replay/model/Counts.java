package io.pagelab.replay.model;

import io.pagelab.PoolStatistics;
import java.util.LinkedHashMap;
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
        Map<String, Long> policyCounters,
        Map<String, Long> reclaimerCounters) {

    /** Of a reference model, which evicts one page at a time. */
    public Counts(long faults, long writeBacks, long evictions) {
        this(faults, writeBacks, evictions, evictions, 0, Map.of(), Map.of());
    }

    /** Each byte of the pool stands for {@code scale} bytes. */
    static Counts of(PoolStatistics pool, long scale) {
        return new Counts(
                pool.faults(),
                pool.writeBacks(),
                pool.directReclaims(),
                pool.evictions(),
                pool.fallbackEvictions(),
                pool.policyCounters(),
                reclaimerCounters(pool, scale));
    }

    private static Map<String, Long> reclaimerCounters(PoolStatistics pool, long scale) {
        Map<String, Long> counters = new LinkedHashMap<>(pool.reclaimerCounters());
        counters.replaceAll((name, value) -> name.endsWith(".bytes") ? value * scale : value);
        if (pool.demotions() + pool.promotions() + pool.lowerTierHits() > 0) {
            counters.put("demotions", pool.demotions());
            counters.put("promotions", pool.promotions());
            counters.put("lowerTierHits", pool.lowerTierHits());
        }
        return counters;
    }
}
