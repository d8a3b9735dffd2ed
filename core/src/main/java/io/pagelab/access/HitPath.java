package io.pagelab.access;

import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameWords;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counters;
import java.lang.invoke.VarHandle;

/**
 * Typed loads and stores when there is nothing to refill, record, wait for or retry. These are the protocols of
 * {@link Reader} and {@link Latches} in a straight line; at the first obstacle they hand the whole access to the
 * {@link Accessor}. Only the handle's thread may call it.
 */
public class HitPath {
    private final HitParts parts;
    private final Accessor accessor;
    private final Tlb tlb;
    private final Counters counters;

    HitPath(HitParts parts, Accessor accessor, Tlb tlb, Counters counters) {
        this.parts = parts;
        this.accessor = accessor;
        this.tlb = tlb;
        this.counters = counters;
    }

    /** The low {@code width} bytes of the result are the value; {@code width} is 1, 2, 4 or 8. */
    public long load(Mapping mapping, long offset, int width) {
        HitParts pool = HitParts.asConstantIfPossible(parts);
        FrameBytes bytes = pool.bytes();
        long page = offset >>> bytes.pageShift();
        if (isInOnePage(bytes, mapping, offset, width) && tlb.has(mapping, page)) {
            long entryId = tlb.entryId(mapping, page);
            long entry = pool.entries().get(entryId);
            if (Entry.isReadableAndAccessed(entry)) {
                long value = bytes.load(Entry.frame(entry), bytes.within(offset), width);
                if (pool.entries().isUnchanged(entryId, entry) && tlb.admitsHit()) {
                    counters.countHit();
                    return value;
                }
            }
        }
        return accessor.loadSlowly(mapping, offset, width);
    }

    /** Stores the low {@code width} bytes of {@code value}. */
    public void store(Mapping mapping, long offset, int width, long value) {
        if (!tryStore(mapping, offset, width, value)) {
            accessor.storeSlowly(mapping, offset, width, value);
        }
    }

    /** Counts as hits the leading pages on which a load would change nothing, and returns the index after them. */
    int skipHits(Mapping mapping, int[] pages, int from, int to) {
        if (!tlb.admitsHit()) {
            return from; // Or a recorded pool would look through all the rest for each page.
        }
        Entries entries = parts.entries();
        int index = from;
        while (index < to && isResidentAndAccessed(entries, mapping, pages[index])) {
            index++;
        }
        // As in a load, the generation comes last and vouches that the entries were these pages'.
        VarHandle.acquireFence();
        if (!tlb.admitsHit()) {
            return from;
        }
        counters.countHits(index - from);
        return index;
    }

    private boolean isResidentAndAccessed(Entries entries, Mapping mapping, long page) {
        return Long.compareUnsigned(page, mapping.pages()) < 0
                && tlb.has(mapping, page)
                && Entry.isReadableAndAccessed(entries.peek(tlb.entryId(mapping, page)));
    }

    private boolean tryStore(Mapping mapping, long offset, int width, long value) {
        HitParts pool = HitParts.asConstantIfPossible(parts);
        FrameBytes bytes = pool.bytes();
        FrameWords words = pool.words();
        long page = offset >>> bytes.pageShift();
        if (!isInOnePage(bytes, mapping, offset, width) || !tlb.hasWritable(mapping, page)) {
            return false;
        }
        long entryId = tlb.entryId(mapping, page);
        long entry = pool.entries().get(entryId);
        int frame = Entry.frame(entry);
        long held = Entry.isWritableAndAccessed(entry) ? words.tryLock(frame) : FrameWords.REFUSED;
        if (held == FrameWords.REFUSED) {
            return false;
        }
        // Freeing a frame advances its version, so one that still has the entry's version still holds the entry's page
        // (WriteVersusEvictStress). A clean page may have a swap slot to give up first.
        if (Entry.written(entry, FrameWords.version(held)) != entry || !tlb.admitsHit() || !FrameWords.isDirty(held)) {
            words.unlock(frame, held);
            return false;
        }
        pool.entries().markWriting(entryId, entry);
        bytes.store(frame, bytes.within(offset), width, value);
        held = words.afterWrite(held);
        pool.entries().setRelease(entryId, Entry.written(entry, FrameWords.version(held)));
        words.unlock(frame, held);
        counters.countHit();
        return true;
    }

    private static boolean isInOnePage(FrameBytes bytes, Mapping mapping, long offset, int width) {
        return mapping.hasWholePageAt(offset) && bytes.within(offset) <= bytes.pageSize() - width;
    }
}
