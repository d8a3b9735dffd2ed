package io.pagelab.pressure;

import io.pagelab.space.Mapping;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;

/** What a region takes up, in pages. Only leaf tables count, since regions share the ones above. */
public record Footprint(long resident, long swapped, long tables) {
    /** Adjustments are thousandths of all memory, up to this many either way. The lowest exempts a region. */
    public static final int MAX_ADJUSTMENT = 1000;

    /** Walks the region's page tables. Any thread may call this; in a busy pool the counts are approximate. */
    public static Footprint of(Mapping mapping) {
        var counts = new Object() {
            long resident;
            long swapped;
            long tables;
        };
        long first = mapping.firstPage();
        mapping.space().pageTable().forEachLeaf(first, first + mapping.pages(), (leaf, _) -> {
            counts.tables++;
            for (int index = 0; index < Tables.ENTRIES; index++) {
                long entry = mapping.space().entries().get(Tables.entryId(leaf, index));
                counts.resident += Entry.isResident(entry) && !Entry.isAlias(entry) ? 1 : 0;
                counts.swapped += Entry.isEvicted(entry) && Entry.slot(entry) != Swap.NO_SLOT ? 1 : 0;
            }
        });
        int length = mapping.framesPerPage();
        return new Footprint(counts.resident * length, counts.swapped * length, counts.tables);
    }

    /** Linux's {@code oom_badness}. The highest score loses. */
    public long score(int adjustment, long totalPages) {
        // Multiplying first keeps an adjustment from vanishing in a pool of under a thousand pages.
        return resident + swapped + tables + adjustment * totalPages / MAX_ADJUSTMENT;
    }
}
