package io.pagelab.xnu;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.space.Mapping;
import io.pagelab.space.Volatility;
import io.pagelab.spi.Policy;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;

/**
 * Empties volatile regions, without waiting for anything. What it has to leave is worthless from then on: the scan frees
 * it uncleaned, or the owner does on taking the region back. For the scan alone, in control of the region.
 */
final class Purge {
    private final Entries entries;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Swap swap;
    private final Scan scan;
    private final Purgeables purgeables;
    private final Progress progress;
    private final Tally tally;
    private boolean foundPin;

    Purge(ScanParts parts, Purgeables purgeables) {
        EvictionParts eviction = parts.pool().eviction();
        this.entries = eviction.spaces().entries();
        this.words = eviction.frames().words();
        this.owners = eviction.frames().owners();
        this.swap = eviction.swap();
        this.scan = parts.pool().newScan();
        this.purgeables = purgeables;
        this.progress = parts.progress();
        this.tally = parts.policy().tally;
    }

    /**
     * Spares a region that is seen to be pinned. A pin that comes later keeps its page all the same, because a discard
     * needs the frame's lock (PurgeVersusPinStress).
     */
    void run(Mapping mapping) {
        // Its owner may have taken it back or closed it between the scan's choice and its lock.
        if (mapping.volatility() != Volatility.VOLATILE || mapping.isGone()) {
            return;
        }
        if (hasPin(mapping)) {
            purgeables.postpone(mapping);
            return;
        }
        mapping.setVolatility(Volatility.EMPTY);
        purgeables.update(mapping);
        tally.count(Event.PURGES);
        IntPredicate stillItsPage = frame -> owners.region(frame) == mapping.id();
        try {
            forEachEntry(mapping, entryId -> drop(entryId, stillItsPage));
        } finally {
            scan.batch().drain();
        }
    }

    private boolean hasPin(Mapping mapping) {
        foundPin = false;
        forEachEntry(mapping, entryId -> {
            long entry = entries.get(entryId);
            if (Entry.isResident(entry)) {
                foundPin |= !Entry.isReadable(entry) || FrameWords.pins(words.get(Entry.frame(entry))) > 0;
            }
        });
        return foundPin;
    }

    private void drop(long entryId, IntPredicate stillItsPage) {
        long seen = entries.get(entryId);
        if (Entry.isResident(seen) && scan.discard(Entry.frame(seen), stillItsPage)) {
            progress.freedOne();
            tally.count(Event.DISCARDED_PAGES);
        } else if (Entry.isEvicted(seen) && Entry.slot(seen) != Swap.NO_SLOT) {
            // Against the CAS with which a fault takes the entry: only the winner may use or free the slot.
            if (entries.compareAndSet(entryId, seen, Entry.evicted(Swap.NO_SLOT, Policy.NO_SHADOW))) {
                swap.free(Entry.slot(seen));
            }
        }
    }

    private void forEachEntry(Mapping mapping, LongConsumer visitor) {
        mapping.space()
                .pageTable()
                .forEachLeaf(mapping.firstPage(), mapping.firstPage() + mapping.pages(), (leaf, _) -> {
                    for (int index = 0; index < Tables.ENTRIES; index++) {
                        visitor.accept(Tables.entryId(leaf, index));
                    }
                });
    }
}
