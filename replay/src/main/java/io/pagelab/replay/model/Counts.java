package io.pagelab.replay.model;

import io.pagelab.PoolStatistics;
import io.pagelab.replay.plugin.Plugins;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What a memory has done so far. Pages that are still dirty are not counted as written back.
 *
 * @param victimsSought the {@code evictions} that the policy was asked for
 * @param fallbackEvictions those of them for which the policy found no victim, so that the pool chose
 */
public record Counts(
        long faults,
        long writeBacks,
        long directReclaims,
        long evictions,
        long victimsSought,
        long fallbackEvictions,
        Map<String, Long> policyCounters,
        Map<String, Long> reclaimerCounters) {

    /** Of a reference model, which evicts one page at a time. */
    public Counts(long faults, long writeBacks, long evictions) {
        this(faults, writeBacks, evictions, evictions, evictions, 0, Map.of(), Map.of());
    }

    static Counts of(PoolStatistics pool) {
        return new Counts(
                pool.faults(),
                pool.writeBacks(),
                pool.directReclaims(),
                pool.evictions(),
                Plugins.victimsSought(pool),
                pool.fallbackEvictions(),
                pool.policyCounters(),
                reclaimerCounters(pool));
    }

    /** As a pool with pages of {@code real} bytes has them. Some counters are in bytes, or named for a frame's size. */
    Counts atPageSize(int simulated, int real) {
        UnaryOperator<Map<String, Long>> translate = counters -> {
            Map<String, Long> translated = new LinkedHashMap<>();
            counters.forEach((name, value) -> translated.put(
                    name.replace(".size" + simulated + ".", ".size" + real + "."),
                    name.endsWith(".bytes") ? value / simulated * real : value));
            return translated;
        };
        return new Counts(
                faults,
                writeBacks,
                directReclaims,
                evictions,
                victimsSought,
                fallbackEvictions,
                translate.apply(policyCounters),
                translate.apply(reclaimerCounters));
    }

    private static Map<String, Long> reclaimerCounters(PoolStatistics pool) {
        Map<String, Long> counters = new LinkedHashMap<>(pool.reclaimerCounters());
        if (pool.demotions() + pool.promotions() + pool.lowerTierHits() > 0) {
            counters.put("demotions", pool.demotions());
            counters.put("promotions", pool.promotions());
            counters.put("lowerTierHits", pool.lowerTierHits());
        }
        return counters;
    }
}
