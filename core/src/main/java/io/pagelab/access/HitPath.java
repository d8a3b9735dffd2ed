package io.pagelab.access;

import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.tlb.CachedLeaf;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;

/**
 * Typed loads and stores when there is nothing to refill, record, wait for or retry. These are the protocols of
 * {@link Reader} and {@link Latches} in a straight line; at the first obstacle they hand the whole access to the
 * {@link Accessor}. Only the handle's thread may call it.
 */
public final class HitPath {
    private final Accessor accessor;
    private final Tlb tlb;
    private final FrameWords words;
    private final FrameBytes bytes;
    private final Counters counters;
    private final int pageShift;
    private final int lastByte;

    HitPath(Accessor accessor, Tlb tlb, Frames frames, Counters counters) {
        this.accessor = accessor;
        this.tlb = tlb;
        this.words = frames.words();
        this.bytes = frames.bytes();
        this.counters = counters;
        this.pageShift = bytes.pageShift();
        this.lastByte = bytes.pageSize() - 1;
    }

    /** The low {@code width} bytes of the result are the value; {@code width} is 1, 2, 4 or 8. */
    public long load(Mapping mapping, long offset, int width) {
        CachedLeaf leaf = tlb.lookUp(mapping, offset);
        int within = (int) offset & lastByte;
        if (leaf != null && within + (width - 1) <= lastByte) {
            long page = offset >>> pageShift;
            long entry = leaf.entry(page);
            if (Entry.isReadableAndAccessed(entry)) {
                long value = bytes.load(Entry.frame(entry), within, width);
                if (leaf.isUnchanged(page, entry) && tlb.isCurrent()) {
                    counters.increment(Counter.HITS);
                    return value;
                }
            }
        }
        return accessor.loadSlowly(mapping, offset, width);
    }

    /** Stores the low {@code width} bytes of {@code value}. */
    public void store(Mapping mapping, long offset, int width, long value) {
        CachedLeaf leaf = tlb.lookUp(mapping, offset);
        int within = (int) offset & lastByte;
        if (leaf == null
                || within + (width - 1) > lastByte
                || !tryStore(leaf, offset >>> pageShift, within, width, value)) {
            accessor.storeSlowly(mapping, offset, width, value);
        }
    }

    private boolean tryStore(CachedLeaf leaf, long page, int within, int width, long value) {
        long entry = leaf.entry(page);
        int frame = Entry.frame(entry);
        long held = Entry.isReadableAndAccessed(entry) ? words.tryLock(frame) : FrameWords.REFUSED;
        if (held == FrameWords.REFUSED) {
            return false;
        }
        // Freeing a frame advances its version, so one that still has the entry's version still holds the entry's page
        // (WriteVersusEvictStress). A clean page may have a swap slot to give up first.
        if (Entry.written(entry, FrameWords.version(held)) != entry || !tlb.isCurrent() || !FrameWords.isDirty(held)) {
            words.unlock(frame, held);
            return false;
        }
        leaf.markWriting(page, entry);
        bytes.store(frame, within, width, value);
        held = words.afterWrite(held);
        leaf.setRelease(page, Entry.written(entry, FrameWords.version(held)));
        words.unlock(frame, held);
        counters.increment(Counter.HITS);
        return true;
    }
}
