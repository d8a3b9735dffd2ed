package io.pagelab.access;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PoolException;
import io.pagelab.error.StoreException;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counters;
import io.pagelab.worker.HeldPins;
import org.jspecify.annotations.Nullable;

/**
 * Gets one handle hold of a page, by lock or by pin, faulting it in or waiting for it as needed. This is the one place
 * where an access blocks on another thread. Only the handle's thread may call it.
 *
 * <p>A frame is held first and checked afterwards: once it is held it cannot change hands, so an entry that still maps
 * it, read through a TLB that is still current, proves that it holds the page. A hold that fails the check is dropped
 * with no trace.
 */
final class Latches {
    private final AccessParts pool;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Entries entries;
    private final Tlb tlb;
    private final Scan scan;
    private final Counters counters;
    private final PageWait wait;

    /** The frame that this handle has marked as wanted, while it waits to lock it. */
    private int wantedFrame = Frames.NONE;

    Latches(AccessParts pool, Tlb tlb, Scan scan) {
        this.pool = pool;
        this.words = pool.frames().words();
        this.owners = pool.frames().owners();
        this.entries = pool.space().entries();
        this.tlb = tlb;
        this.scan = scan;
        this.counters = scan.worker().counters();
        this.wait = new PageWait(pool);
    }

    /** Returns the page's frame, locked. {@code use} is {@link Entry#ACCESSED} or {@link Entry#COPIES}. */
    int lock(Mapping mapping, long page, long use) {
        int frame = acquire(mapping, page, true, use);
        long entryId = owners.entryId(frame);
        entries.markWriting(entryId, entries.get(entryId));
        return frame;
    }

    /** Returns the page's frame, pinned. */
    int pin(Mapping mapping, long page, long use) {
        return acquire(mapping, page, false, use);
    }

    /** As {@link #pin}, but returns {@link Frames#NONE} if a failing store leaves no frame to load the page into. */
    int pinUnlessJammed(Mapping mapping, long page, long use) {
        try {
            return pin(mapping, page, use);
        } catch (PoolException failure) {
            return noneIfJam(failure);
        }
    }

    /**
     * One try at loading a page whose entry the caller has just found not resident. Returns its frame, locked until
     * {@link #unlockLoaded}, or {@link Frames#NONE} if another thread or a failing store is in the way.
     */
    int tryLoad(Mapping mapping, long page, long entryId, long entry) {
        try {
            boolean hopeless = entry == Entry.IN_TRANSIT || pool.faults().isJammed();
            return hopeless ? Frames.NONE : fault(mapping, page, entryId, entry);
        } catch (PoolException failure) {
            return noneIfJam(failure);
        } catch (IllegalStateException failure) {
            throw unlessClosed(failure);
        }
    }

    /** Ends a {@link #tryLoad}, under which no byte may be changed. */
    void unlockLoaded(int frame) {
        words.unlock(frame, words.get(frame));
    }

    /** A copy of an absent page, if frames are known to be unobtainable or {@code certain} says so; otherwise null. */
    @Nullable
    FrameBytes bypassIfJammed(Mapping mapping, long page, boolean certain) {
        try {
            return certain || pool.faults().isJammed()
                    ? pool.faults().readWithoutFrame(mapping, page, scan.worker())
                    : null;
        } catch (IllegalStateException | StoreException failure) {
            throw unlessClosed(failure);
        }
    }

    /** Ends a {@link #lock} under which no byte was changed. */
    void unlock(int frame) {
        endWrite(frame, words.get(frame));
    }

    void unlockDirty(int frame) {
        long held = words.get(frame);
        if (!FrameWords.isDirty(held)) {
            dropSwapCopy(frame);
        }
        endWrite(frame, words.afterWrite(held));
    }

    void unpin(int frame) {
        pool.frames().unpin(frame);
    }

    private void endWrite(int frame, long held) {
        long entryId = owners.entryId(frame);
        entries.setRelease(entryId, Entry.written(entries.get(entryId), FrameWords.version(held)));
        words.unlock(frame, held);
    }

    private int acquire(Mapping mapping, long page, boolean exclusive, long use) {
        try {
            try {
                return awaitHold(mapping, page, exclusive, use);
            } finally {
                want(Frames.NONE);
            }
        } catch (IllegalStateException failure) {
            throw unlessClosed(failure);
        }
    }

    /** A close takes the memory from under a wait or a fault, and then even backing out fails, in the JDK's words. */
    private RuntimeException unlessClosed(RuntimeException failure) {
        if (pool.space().isClosed()) {
            pool.space().requireOpen();
        }
        return failure;
    }

    private int awaitHold(Mapping mapping, long page, boolean exclusive, long use) {
        wait.reset();
        while (true) {
            tlb.catchUp(); // So that a waiter notices an unmap or a close, which translate then reports.
            long entryId = tlb.translate(mapping, page);
            long entry = entryId == Tlb.NO_ENTRY ? Entry.EMPTY : entries.get(entryId);
            if (Entry.isResident(entry)) {
                int frame = Entry.frame(entry);
                if (exclusive ? tryLock(entryId, frame, use) : tryPin(entryId, frame, use)) {
                    return frame;
                }
                if (tlb.isCurrent()) {
                    if (exclusive) {
                        want(frame);
                    }
                    wait.pause(mapping, page, frame, exclusive);
                }
            } else if (entry == Entry.IN_TRANSIT) {
                wait.pause(mapping, page, Frames.NONE, exclusive);
            } else {
                int frame = fault(mapping, page, entryId, entry);
                if (frame != Frames.NONE) {
                    if (!exclusive) {
                        words.downgradeToPin(frame, words.get(frame));
                    }
                    return frame;
                }
                tlb.invalidate(mapping, page); // The line may be of a dead leaf whose killer has stalled.
            }
        }
    }

    /** A mark that outlived its writer would hold readers back for nothing. */
    private void want(int frame) {
        int earlier = wantedFrame;
        wantedFrame = frame;
        if (earlier != frame && earlier != Frames.NONE) {
            words.clearWanted(earlier);
        }
        if (frame != Frames.NONE) {
            words.markWanted(frame);
        }
    }

    private boolean tryLock(long entryId, int frame, long use) {
        long held = wait.writerShouldDefer(frame) ? FrameWords.REFUSED : words.tryLock(frame);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        if (confirm(entryId, frame, use)) {
            return true;
        }
        words.unlock(frame, held);
        return false;
    }

    private boolean tryPin(long entryId, int frame, long use) {
        HeldPins pins = scan.worker().pins();
        boolean defer = FrameWords.isWanted(words.get(frame))
                && wait.readerShouldDefer(pins.count() > 0)
                && !pool.workers().blocks(pins, frame, true); // The writer is waiting for us anyway.
        if (defer || !words.tryPin(frame)) {
            return false;
        }
        if (confirm(entryId, frame, use)) {
            return true;
        }
        pool.frames().unpin(frame);
        return false;
    }

    private boolean confirm(long entryId, int frame, long use) {
        long entry = entries.get(entryId);
        if (!Entry.maps(entry, frame) || !tlb.isCurrent()) {
            return false;
        }
        entries.markUsed(entryId, entry, use);
        pool.countHit(frame, counters);
        return true;
    }

    private int noneIfJam(PoolException failure) {
        if (scan.isJam(failure)) {
            return Frames.NONE;
        }
        throw failure;
    }

    private int fault(Mapping mapping, long page, long entryId, long absent) {
        Faults faults = pool.faults();
        long kills = pool.oomKiller().kills();
        int frame;
        try {
            frame = Entry.isEvicted(absent) && !faults.isJammed()
                    ? faults.reload(mapping, page, entryId, absent, tlb, scan)
                    : faults.load(mapping, page, tlb.leafLink(mapping, page), scan);
        } catch (PoolException failure) {
            pool.space().requireAccessible(mapping); // If a close pulled the store away, that is the news.
            // Only here has the fault backed out, so that the handler can close any region, even this one.
            if (failure instanceof OutOfFramesException none && pool.oomKiller().relieve(kills, none)) {
                return Frames.NONE;
            }
            throw failure;
        }
        if (frame != Frames.NONE) {
            readAhead(mapping, page, frame);
        }
        return frame;
    }

    private void readAhead(Mapping mapping, long page, int frame) {
        try {
            pool.faults().readAhead(mapping, page, scan);
        } catch (RuntimeException | Error failure) {
            unlockLoaded(frame);
            throw failure;
        }
    }

    /** The first write makes the copy in swap useless. */
    private void dropSwapCopy(int frame) {
        pool.swap().free(owners.slot(frame));
        owners.setSlot(frame, Swap.NO_SLOT);
    }
}
