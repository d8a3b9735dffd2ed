package io.pagelab.latency;

import io.pagelab.PoolStatistics;
import java.util.Map;

/** The pages that came from a store, and those that went to it. */
record Traffic(long reads, long writes) {
    /** With that of a file. Only a compressor's counts leave it out. */
    static Traffic between(PoolStatistics before, PoolStatistics after, Traffic file) {
        Traffic more = after.reclaimerCounters().containsKey("compressor.readBack") ? file : new Traffic(0, 0);
        return new Traffic(
                of(after).reads - of(before).reads + more.reads, of(after).writes - of(before).writes + more.writes);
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
