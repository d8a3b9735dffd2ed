package io.pagelab.access;

import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.share.Mappers;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Worker;

/**
 * Ends the sharing of an anonymous page, for one handle: by a copy, or for the last mapper by clearing a bit. Both happen
 * under the shared frame's lock, so of two writers one copies and the other keeps the frame (TwoCopiersStress). Nobody
 * writes a shared frame, so reads of it go on throughout. Only the handle's thread may call it.
 */
final class CopyOnWrite {
    private final AccessParts pool;
    private final FrameWords words;
    private final Entries entries;
    private final Mappers mappers;
    private final Tlb tlb;
    private final Loader loader;
    private final Worker worker;

    CopyOnWrite(AccessParts pool, Tlb tlb, Loader loader, Worker worker) {
        this.pool = pool;
        this.words = pool.frames().words();
        this.entries = pool.spaces().entries();
        this.mappers = pool.mappers();
        this.tlb = tlb;
        this.loader = loader;
        this.worker = worker;
    }

    /** One try. Returns a frame that only this page maps, locked, or {@link Frames#NONE}. */
    int unshare(Mapping mapping, long page, long entryId, int shared, long use) {
        int spare = Frames.NONE;
        if (mappers.isShared(shared)) {
            spare = loader.spare(mapping);
            if (spare == Frames.NONE) {
                return Frames.NONE;
            }
        }
        int own = Frames.NONE;
        try {
            own = unshareInto(spare, mapping, page, entryId, shared);
        } finally {
            if (own != spare) {
                pool.copier().giveBack(spare, worker);
            }
        }
        if (own != Frames.NONE) {
            entries.markUsed(entryId, entries.get(entryId), use);
            pool.countHit(own, worker.counters());
        }
        return own;
    }

    private int unshareInto(int spare, Mapping mapping, long page, long entryId, int shared) {
        long held = words.tryLock(shared);
        if (held == FrameWords.REFUSED) {
            return Frames.NONE;
        }
        int own = Frames.NONE;
        try {
            long entry = entries.get(entryId);
            if (!Entry.maps(entry, shared) || !tlb.isCurrent()) {
                return Frames.NONE;
            }
            if (!mappers.isShared(shared)) {
                entries.setRelease(entryId, Entry.unshared(entry));
                own = shared;
            } else if (spare != Frames.NONE) {
                entries.setRelease(entryId, pool.copier().copy(shared, spare, mapping, page, entryId, worker));
                own = spare;
                mappers.leave(shared, entryId);
                // Under the lock: whoever frees the shared frame later knows nothing of this space.
                worker.gather().unmapped(mapping, page);
                worker.gather().flush();
            }
            return own;
        } finally {
            if (own != shared) {
                words.unlock(shared, held);
            }
        }
    }
}
