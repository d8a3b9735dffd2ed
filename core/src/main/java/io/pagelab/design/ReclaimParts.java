package io.pagelab.design;

import io.pagelab.evict.BackgroundReclaim;
import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Evictors;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.memory.Memory;
import io.pagelab.reclaim.Daemons;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.worker.Workers;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * The pool as a {@link Design} sees it.
 *
 * @param declareOutOfMemory has the user's handler, if there is one, called on a thread of its own; it never waits
 * @param stepped whether the clock is virtual and the daemons have no threads
 */
public record ReclaimParts(
        Memory memory,
        EvictionParts eviction,
        Evictors evictors,
        Workers workers,
        BatchCollector collector,
        Daemons daemons,
        Runnable declareOutOfMemory,
        LongSupplier clock,
        boolean stepped,
        Duration stallLimit) {

    /** A scan of the home bank, with a worker of its own, for one daemon. */
    public Scan newScan() {
        return evictors.newScan(workers.openForFreeing());
    }

    /** For one daemon. */
    public ReclaimHost newHost(Bank bank) {
        return new BackgroundReclaim(newScan().in(bank), collector, declareOutOfMemory);
    }
}
