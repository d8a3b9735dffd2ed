package io.pagelab.latency;

import io.pagelab.PoolStatistics;
import java.util.Map;

/** The pages that came from a swap store, and those that went to it. */
record Traffic(long reads, long writes) {
    static Traffic between(PoolStatistics before, PoolStatistics after) {
        return new Traffic(of(after).reads - of(before).reads, of(after).writes - of(before).writes);
    }

    /** Most pages that a compressor takes never reach the store. */
    private static Traffic of(PoolStatistics counts) {
        Map<String, Long> counters = counts.reclaimerCounters();
        Long readBack = counters.get("compressor.readBack");
        return readBack == null
                ? new Traffic(counts.refaults(), counts.writeBacks())
                : new Traffic(
                        readBack,
                        counters.getOrDefault("compressor.sentOn", 0L)
                                + counters.getOrDefault("compressor.bypassed", 0L));
    }
}
