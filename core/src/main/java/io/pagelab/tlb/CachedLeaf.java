package io.pagelab.tlb;

import static io.pagelab.memory.Words.LONG;

import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * One line of a {@link Tlb}: the address of the leaf table for 512 pages of a region. The table may have been freed
 * and reused since, so an entry read through it counts only if {@link Tlb#isCurrent} holds afterwards.
 */
public final class CachedLeaf {
    @Nullable
    Mapping mapping;

    long number;
    long link;
    MemorySegment chunk = MemorySegment.NULL;
    long base;

    CachedLeaf() {}

    /** The entry of {@code page}, an index in the region. */
    public long entry(long page) {
        // Pairs with Tables.setRelease, and keeps the caller's next read of a frame word or generation after this one.
        return (long) LONG.getAcquire(chunk, offset(page));
    }

    /** Records a use of the kind {@link Entry#ACCESSED} or {@link Entry#COPIES}, unless {@code entry} already has. */
    public void markUsed(long page, long entry, long use) {
        if ((entry & use) != use) {
            setUseBit(page, entry, use);
        }
    }

    /** A hint for {@code PageTable.holdLeaf}. */
    public long link() {
        return link;
    }

    /** A CAS, since an OR could land on an entry evicted meanwhile and alter its shadow (AccessedBitStress). */
    private void setUseBit(long page, long entry, long use) {
        int frame = Entry.frame(entry);
        long seen = entry;
        while (Entry.maps(seen, frame) && (seen & use) != use) {
            long expected = seen;
            seen = (long) LONG.compareAndExchange(chunk, offset(page), expected, seen | Entry.nextUseBit(seen, use));
            if (seen == expected) {
                return;
            }
        }
    }

    private long offset(long page) {
        return base + (long) Tables.indexOf(page) * Long.BYTES;
    }
}
