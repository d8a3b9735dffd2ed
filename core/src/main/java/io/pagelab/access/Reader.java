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
import org.jspecify.annotations.Nullable;

/**
 * Reads within one page, for one handle. Only the handle's thread may call it.
 *
 * <p>A read guesses the frame from the entry, stamps the frame, reads the bytes and validates. It writes nothing that is
 * shared, except to set a use bit that is clear. After a few failed tries it pins the page instead.
 */
final class Reader {
    private static final int OPTIMISTIC_TRIES = 3;

    private final FrameWords words;
    private final FrameBytes bytes;
    private final Tlb tlb;
    private final Latches latches;
    private final Counters counters;

    Reader(Frames frames, Tlb tlb, Latches latches, Counters counters) {
        this.words = frames.words();
        this.bytes = frames.bytes();
        this.tlb = tlb;
        this.latches = latches;
        this.counters = counters;
    }

    long load(Mapping mapping, long page, int within, int width) {
        for (int tries = 0; tries < OPTIMISTIC_TRIES; tries++) {
            CachedLeaf leaf = tlb.translate(mapping, page);
            long entry = leaf == null ? Entry.EMPTY : leaf.entry(page);
            if (leaf == null || !Entry.isResident(entry)) {
                break;
            }
            int frame = Entry.frame(entry);
            long stamp = words.get(frame);
            long value = bytes.load(frame, within, width);
            if (validate(leaf, page, entry, stamp, Entry.ACCESSED)) {
                return value;
            }
        }
        return readHeld(mapping, page, within, width, null, 0);
    }

    /** {@code target} is a byte array or a segment. A failed try leaves rubbish in it, which the next overwrites. */
    void copy(Mapping mapping, long page, int within, Object target, long at, int length) {
        for (int tries = 0; tries < OPTIMISTIC_TRIES; tries++) {
            CachedLeaf leaf = tlb.translate(mapping, page);
            long entry = leaf == null ? Entry.EMPTY : leaf.entry(page);
            if (leaf == null || !Entry.isResident(entry)) {
                break;
            }
            int frame = Entry.frame(entry);
            long stamp = words.get(frame);
            if (FrameWords.isLocked(stamp)) {
                break; // Not worth a copy that cannot be valid.
            }
            bytes.copyOut(frame, within, target, at, length);
            if (validate(leaf, page, entry, stamp, Entry.COPIES)) {
                return;
            }
        }
        readHeld(mapping, page, within, length, target, at);
    }

    /**
     * The entry is read again between the stamp and its check. A frame changes pages only under its lock, so an entry
     * that mapped it at one moment of an unchanged stretch mapped it throughout (ReadVersusEvictStress). The generation
     * comes last, and vouches that the entry was still this page's (StaleTlbStress).
     */
    private boolean validate(CachedLeaf leaf, long page, long entry, long stamp, long use) {
        if (leaf.entry(page) == entry && words.isUnchanged(Entry.frame(entry), stamp) && tlb.isCurrent()) {
            leaf.markUsed(page, entry, use);
            counters.increment(Counter.HITS);
            return true;
        }
        tlb.catchUp();
        return false;
    }

    /** Copies to {@code target}, or with none, returns a value of {@code length} bytes. */
    private long readHeld(Mapping mapping, long page, int within, int length, @Nullable Object target, long at) {
        long use = target == null ? Entry.ACCESSED : Entry.COPIES;
        for (boolean jammed = false; ; jammed = true) {
            FrameBytes copy = latches.bypassIfJammed(mapping, page, jammed);
            if (copy != null) {
                return read(copy, 0, within, length, target, at);
            }
            int frame = latches.pinUnlessJammed(mapping, page, use);
            if (frame != Frames.NONE) {
                try {
                    return read(bytes, frame, within, length, target, at);
                } finally {
                    latches.unpin(frame);
                }
            }
        }
    }

    private static long read(FrameBytes from, int frame, int within, int length, @Nullable Object target, long at) {
        if (target == null) {
            return from.load(frame, within, length);
        }
        from.copyOut(frame, within, target, at, length);
        return 0;
    }
}
