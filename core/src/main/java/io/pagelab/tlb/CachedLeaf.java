package io.pagelab.tlb;

import static io.pagelab.memory.Words.LONG;

import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One line of a {@link Tlb}: the address of the leaf table for 512 pages of a region. The table may have been freed
 * and reused since, so an entry read through it counts only if {@link Tlb#isCurrent} holds afterwards.
 */
public final class CachedLeaf {
    @Nullable
    Mapping mapping;

    /** The offset in the region of the first byte that the leaf covers. */
    long start;

    /** How many bytes from there on are in pages that lie wholly inside the region. */
    long wholePageBytes;

    long link;
    MemorySegment chunk = MemorySegment.NULL;
    long base;

    CachedLeaf() {}

    /** The entry of {@code page}, an index in the region. */
    public long entry(long page) {
        // Pairs with Tables.setRelease: whoever sees a version sees the bytes written under it (TornReadStress).
        // Volatile rather than acquire for the sake of Tables.markWriting.
        return (long) LONG.getVolatile(chunk, offset(page));
    }

    /** Closes an optimistic read: whether the page's entry is still the one that the read began with. */
    public boolean isUnchanged(long page, long entry) {
        // Pairs with the fences in Tables.markWriting and FrameWords.claim: whoever saw a new byte also sees WRITING or
        // a later entry. Without it the page loads may slip past this check, and a torn read passes (TornReadStress).
        VarHandle.acquireFence();
        return entry(page) == entry;
    }

    /** See {@link Tables#markWriting}. */
    public void markWriting(long page, long entry) {
        Tables.markWriting(chunk, offset(page), entry);
    }

    /** For the holder of the page's lock; see {@link Tables#setRelease}. */
    public void setRelease(long page, long entry) {
        LONG.setRelease(chunk, offset(page), entry);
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
