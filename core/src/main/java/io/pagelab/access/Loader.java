package io.pagelab.access;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PoolException;
import io.pagelab.error.QuotaException;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.monitor.Span;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import org.jspecify.annotations.Nullable;

/**
 * One handle's demands for frames, with the out-of-memory handler as their last resort. Each returns
 * {@link Frames#NONE} if the caller should look at the page again. Only the handle's thread may call it.
 */
final class Loader {
    private final AccessParts pool;
    private final Faults faults;
    private final Tlb tlb;
    private final Scan scan;
    private final ReadAhead readAhead;

    Loader(AccessParts pool, Tlb tlb, Scan scan) {
        this.pool = pool;
        this.faults = pool.faults();
        this.tlb = tlb;
        this.scan = scan;
        this.readAhead = new ReadAhead(pool.readAhead(), scan);
    }

    /** Loads a page whose entry the caller has just found absent, and returns its frame, locked. */
    int load(Mapping mapping, long page, long entryId, long absent) {
        long kills = pool.oomKiller().kills();
        Span.Fault span = pool.monitor().beginFault();
        int frame;
        try {
            frame = Entry.isEvicted(absent) && !faults.isJammed()
                    ? faults.reload(mapping, page, entryId, absent, tlb, scan)
                    : faults.load(mapping, page, tlb.leafLink(mapping, page), scan);
        } catch (PoolException failure) {
            return noneIfRelieved(mapping, kills, failure);
        }
        if (frame != Frames.NONE) {
            readAhead(mapping, page, frame);
            if (span != null) {
                span.finish(mapping, page, Entry.isEvicted(absent));
            }
        }
        return frame;
    }

    /** A free frame for a copy of one of the region's pages. Take it before the original, which may be the only one that can leave. */
    int spare(Mapping mapping) {
        long kills = pool.oomKiller().kills();
        try {
            return pool.allocator().allocate(mapping, scan);
        } catch (PoolException failure) {
            return noneIfRelieved(mapping, kills, failure);
        }
    }

    /** See {@link Scan#chargeTo}. */
    void chargeTo(@Nullable Space space) {
        scan.chargeTo(space);
    }

    /** Only here has the fault backed out, so that the handler can close any region, even this one. */
    private int noneIfRelieved(Mapping mapping, long killsBefore, PoolException failure) {
        mapping.requireAccessible(); // If a close pulled the store away, that is the news.
        if (failure instanceof OutOfFramesException || failure instanceof QuotaException) {
            pool.monitor().outOfMemory(mapping, failure);
        }
        if (failure instanceof OutOfFramesException none && pool.oomKiller().relieve(mapping, killsBefore, none)) {
            return Frames.NONE;
        }
        throw failure;
    }

    private void readAhead(Mapping mapping, long page, int frame) {
        try {
            readAhead.afterFault(mapping, page, frame);
        } catch (RuntimeException | Error failure) {
            FrameWords words = pool.frames().words();
            words.unlock(frame, words.get(frame));
            throw failure;
        }
    }
}
