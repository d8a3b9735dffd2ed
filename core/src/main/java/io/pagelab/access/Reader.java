package io.pagelab.access;

import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Reads within one page, for one handle. Only the handle's thread may call it.
 *
 * <p>A read takes the page's entry as its stamp, reads the bytes and validates. It writes nothing that is
 * shared, except to set a use bit that is clear. After a few failed tries it pins the page instead. A read that
 * faults is done under the lock that the load leaves it.
 */
final class Reader {
    private static final int OPTIMISTIC_TRIES = 3;

    private final AccessParts pool;
    private final Frames frames;
    private final Tlb tlb;
    private final Entries entries;
    private final Latches latches;
    private final Counters counters;

    Reader(AccessParts pool, Tlb tlb, Latches latches, Counters counters) {
        this.pool = pool;
        this.frames = pool.frames();
        this.tlb = tlb;
        this.entries = pool.spaces().entries();
        this.latches = latches;
        this.counters = counters;
    }

    long load(Mapping mapping, long page, int within, int width) {
        return readPage(mapping, page, within, width, null, 0);
    }

    /** A load of no bytes. */
    void touch(Mapping mapping, long page) {
        readPage(mapping, page, 0, 0, null, 0);
    }

    /** {@code target} is a byte array or a segment. A failed try leaves rubbish in it, which the next overwrites. */
    void copy(Mapping mapping, long page, int within, Object target, long at, int length) {
        readPage(mapping, page, within, length, target, at);
    }

    /** Copies to {@code target}, or with none, returns a value of {@code length} bytes. */
    private long readPage(Mapping mapping, long page, int within, int length, @Nullable Object target, long at) {
        try {
            return readOptimistically(mapping, page, within, length, target, at);
        } finally {
            tlb.leave();
        }
    }

    private long readOptimistically(
            Mapping mapping, long page, int within, int length, @Nullable Object target, long at) {
        for (int tries = 0; tries < OPTIMISTIC_TRIES; tries++) {
            tlb.enter(mapping);
            long entryId = tlb.translate(mapping, page);
            long entry = entryId == Tlb.NO_ENTRY ? Entry.EMPTY : entries.get(entryId);
            if (!Entry.isResident(entry)) {
                tlb.leave();
                int frame = latches.tryLoad(mapping, page, entryId, entry);
                if (frame == Frames.NONE) {
                    break;
                }
                try {
                    return read(frames.bytesOf(frame), frame, within, length, target, at);
                } finally {
                    latches.unlockLoaded(frame);
                }
            }
            int frame = Entry.frame(entry);
            FrameBytes bytes = frames.bytesOf(frame);
            long stampId = pool.leadingEntryId(entryId, entry);
            long stamp = stampId == entryId ? entry : entries.get(stampId);
            // Through a stale TLB, the entry may be that of a smaller page, and this read overrun the bank.
            if (Entry.isReadable(stamp) && Entry.frame(stamp) == frame && bytes.hasRoomAt(frame, mapping.pageSize())) {
                long value = read(bytes, frame, within, length, target, at);
                // An alias that is still there vouches that the stamp was its page's (AliasStress). Last comes the
                // generation. It vouches that the entry was this page's, and its version no repeat (StaleTlbStress).
                if (entries.isUnchanged(stampId, stamp)
                        && (stampId == entryId || entries.isUnchanged(entryId, entry))
                        && tlb.isCurrent()) {
                    pool.countHit(frame, counters);
                    entries.markUsed(stampId, stamp, use(target));
                    return value;
                }
            }
            Thread.onSpinWait();
        }
        tlb.leave();
        return readHeld(mapping, page, within, length, target, at);
    }

    private long readHeld(Mapping mapping, long page, int within, int length, @Nullable Object target, long at) {
        for (boolean jammed = false; ; jammed = true) {
            FrameBytes copy = latches.bypassIfJammed(mapping, page, jammed);
            if (copy != null) {
                return read(copy, 0, within, length, target, at);
            }
            int frame = latches.pinUnlessJammed(mapping, page, use(target));
            if (frame != Frames.NONE) {
                try {
                    return read(frames.bytesOf(frame), frame, within, length, target, at);
                } finally {
                    latches.unpin(frame);
                }
            }
        }
    }

    private static long use(@Nullable Object target) {
        return target == null ? Entry.ACCESSED : Entry.COPIES;
    }

    private static long read(FrameBytes from, int frame, int within, int length, @Nullable Object target, long at) {
        if (target == null) {
            return length == 0 ? 0 : from.load(frame, within, length);
        }
        from.copyOut(frame, within, target, at, length);
        return 0;
    }
}
