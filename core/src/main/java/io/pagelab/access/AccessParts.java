package io.pagelab.access;

import io.pagelab.evict.Evictors;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.monitor.Monitor;
import io.pagelab.pressure.OomKiller;
import io.pagelab.share.Mappers;
import io.pagelab.space.Spaces;
import io.pagelab.store.SharedSlots;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import io.pagelab.worker.Workers;
import java.time.Duration;

/** The parts of a pool that all its {@link Accessor accessors} share. */
public record AccessParts(
        Frames frames,
        Spaces spaces,
        SharedSlots swap,
        Mappers mappers,
        Workers workers,
        Evictors evictors,
        FaultRules rules,
        FrameAllocator allocator,
        Faults faults,
        ReadAhead.Parts readAhead,
        Copier copier,
        OomKiller oomKiller,
        HitParts hitParts,
        Starvation starvation,
        int tlbLines,
        Duration latchLimit,
        Monitor monitor) {

    /** The entry that stamps reads of a resident page and records its uses: its own, or the one that it aliases. */
    long leadingEntryId(long entryId, long entry) {
        return Entry.isAlias(entry) ? frames.owners().entryId(Entry.frame(entry)) : entryId;
    }

    /** Every hit off the hit path ends here. That includes all those in a lower tier, which promoters must hear of. */
    void countHit(int frame, Counters counters) {
        counters.countHit();
        if (frames.isFar(frame)) {
            Bank bank = frames.bankOf(frame);
            if (bank.tier() > 0) {
                counters.increment(Counter.LOWER_TIER_HITS);
                rules.hitLowerTier(frame);
            }
        }
    }
}
