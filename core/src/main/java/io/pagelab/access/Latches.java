package io.pagelab.access;

import io.pagelab.error.PoolException;
import io.pagelab.error.StoreException;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.SharedFile;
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
    private final Loader loader;
    private final CopyOnWrite copyOnWrite;
    private final Aliases aliases;

    /** The frame that this handle has marked as wanted, while it waits to lock it. */
    private int wantedFrame = Frames.NONE;

    Latches(AccessParts pool, Tlb tlb, Scan scan) {
        this.pool = pool;
        this.words = pool.frames().words();
        this.owners = pool.frames().owners();
        this.entries = pool.spaces().entries();
        this.tlb = tlb;
        this.scan = scan;
        this.counters = scan.worker().counters();
        this.wait = new PageWait(pool);
        this.loader = new Loader(pool, tlb, scan);
        this.copyOnWrite = new CopyOnWrite(pool, tlb, loader, scan.worker());
        this.aliases = new Aliases(pool, loader, scan.worker(), wait, this::awaitHold);
    }

    /** Returns the page's frame, locked. {@code use} is {@link Entry#ACCESSED} or {@link Entry#COPIES}. */
    int lock(Mapping mapping, long page, long use) {
        int frame = acquire(mapping, page, Hold.LOCK, use);
        long entryId = owners.entryId(frame);
        entries.markWriting(entryId, entries.get(entryId));
        return frame;
    }

    /** Returns the page's frame, pinned, and shared with no other page. */
    int pin(Mapping mapping, long page, long use) {
        return acquire(mapping, page, Hold.PIN, use);
    }

    /** A pin for one read, or {@link Frames#NONE} if a failing store leaves no frame to load the page into. */
    int pinUnlessJammed(Mapping mapping, long page, long use) {
        try {
            return acquire(mapping, page, Hold.GLANCE, use);
        } catch (PoolException failure) {
            if (!Faults.canBypass(mapping)) {
                throw failure;
            }
            return noneIfJam(failure);
        }
    }

    /**
     * One try at loading a page whose entry the caller has just found not resident. Returns its frame, locked until
     * {@link #unlockLoaded}, or {@link Frames#NONE} if another thread or a failing store is in the way.
     */
    int tryLoad(Mapping mapping, long page, long entryId, long entry) {
        try {
            boolean hopeless =
                    entry == Entry.IN_TRANSIT || pool.faults().isJammed() || Faults.comesFromSource(mapping, entry);
            return hopeless ? Frames.NONE : loader.load(mapping, page, entryId, entry);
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
            return (certain || pool.faults().isJammed()) && Faults.canBypass(mapping)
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

    private int acquire(Mapping mapping, long page, Hold hold, long use) {
        try {
            try {
                return awaitHold(mapping, page, hold, use);
            } finally {
                tlb.leave();
                want(Frames.NONE);
                wait.leaveForkQueue();
            }
        } catch (IllegalStateException failure) {
            throw unlessClosed(failure);
        }
    }

    /** A close takes the memory from under a wait or a fault, and then even backing out fails, in the JDK's words. */
    private RuntimeException unlessClosed(RuntimeException failure) {
        if (pool.spaces().isClosed()) {
            pool.spaces().requireOpen();
        }
        return failure;
    }

    private int awaitHold(Mapping mapping, long page, Hold hold, long use) {
        wait.reset();
        while (true) {
            tlb.enter(mapping); // So that a waiter notices an unmap or a close, which translate then reports.
            long entryId = tlb.translate(mapping, page);
            long entry = entryId == Tlb.NO_ENTRY ? Entry.EMPTY : entries.get(entryId);
            if (hold == Hold.LOCK && !mayWrite(mapping, page)) {
                tlb.leave();
                mapping.require(Rights.WRITE, page, page + 1);
                want(Frames.NONE);
                wait.pauseForFork(mapping);
            } else if (entry == Entry.IN_TRANSIT) {
                tlb.leave();
                wait.pause(mapping, page, Frames.NONE, hold == Hold.LOCK);
            } else {
                int frame = isReady(entry, hold)
                        ? tryHold(mapping, page, entryId, Entry.frame(entry), hold, use)
                        : tryFault(mapping, page, entryId, entry, hold, use);
                if (frame != Frames.NONE) {
                    return frame;
                }
            }
        }
    }

    private static boolean isReady(long entry, Hold hold) {
        return Entry.isResident(entry) && (hold == Hold.GLANCE || !Entry.isCopyOnWrite(entry));
    }

    private boolean mayWrite(Mapping mapping, long page) {
        return mapping.areas().at(page) == Rights.WRITE
                && mapping.admitsWriter(scan.worker().pins().count() > 0);
    }

    /** Pauses if it fails. */
    private int tryHold(Mapping mapping, long page, long entryId, int frame, Hold hold, long use) {
        boolean held = hold == Hold.LOCK ? tryLock(entryId, frame, use) : tryPin(entryId, frame, hold, use);
        tlb.leave();
        if (held) {
            return frame;
        }
        if (tlb.isCurrent()) {
            if (hold == Hold.LOCK) {
                want(frame);
            }
            wait.pause(mapping, page, frame, hold == Hold.LOCK);
        }
        return Frames.NONE;
    }

    private int tryFault(Mapping mapping, long page, long entryId, long entry, Hold hold, long use) {
        tlb.leave();
        SharedFile.Window window = mapping.window();
        int frame;
        if (window != null && Faults.comesFromSource(mapping, entry)) {
            frame = aliases.fault(mapping, window, page, hold, use);
            tlb.catchUp(mapping); // Back from the source's space.
        } else {
            frame = Entry.isResident(entry)
                    ? unshare(mapping, page, entryId, Entry.frame(entry), use)
                    : loader.load(mapping, page, entryId, entry);
            if (frame != Frames.NONE && hold != Hold.LOCK) {
                words.downgradeToPin(frame, words.get(frame));
            }
        }
        if (frame == Frames.NONE) {
            tlb.invalidate(mapping, page); // The line may be of a dead leaf whose killer has stalled.
        } else if (hold == Hold.LOCK && !mayWrite(mapping, page)) {
            // Asked again after the CAS that claimed the page, while a fork shuts writers out and then reads the
            // entries. So the fork waits for this write, or the write for the fork (WriteVersusForkStress).
            unlockLoaded(frame);
            return Frames.NONE;
        }
        return frame;
    }

    /** Waits for a busy frame first, since a try costs an allocation. */
    private int unshare(Mapping mapping, long page, long entryId, int shared, long use) {
        if (!FrameWords.isBusy(words.get(shared))) {
            return copyOnWrite.unshare(mapping, page, entryId, shared, use);
        }
        if (tlb.isCurrent()) {
            want(shared);
            wait.pause(mapping, page, shared, true);
        }
        return Frames.NONE;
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
        if (confirm(entryId, frame, Hold.LOCK, use)) {
            return true;
        }
        words.unlock(frame, held);
        return false;
    }

    private boolean tryPin(long entryId, int frame, Hold hold, long use) {
        HeldPins pins = scan.worker().pins();
        boolean defer = FrameWords.isWanted(words.get(frame))
                && wait.readerShouldDefer(pins.count() > 0)
                && !pool.workers().blocks(pins, frame, true); // The writer is waiting for us anyway.
        if (defer || !words.tryPin(frame)) {
            return false;
        }
        if (confirm(entryId, frame, hold, use)) {
            return true;
        }
        pool.frames().unpin(frame);
        return false;
    }

    private boolean confirm(long entryId, int frame, Hold hold, long use) {
        long entry = entries.get(entryId);
        if (!Entry.maps(entry, frame) || !isReady(entry, hold) || !tlb.isCurrent()) {
            return false;
        }
        long leaderId = pool.leadingEntryId(entryId, entry);
        entries.markUsed(leaderId, leaderId == entryId ? entry : entries.get(leaderId), use);
        pool.countHit(frame, counters);
        return true;
    }

    private int noneIfJam(PoolException failure) {
        if (scan.isJam(failure)) {
            return Frames.NONE;
        }
        throw failure;
    }

    /** The first write makes the copy in swap useless. */
    private void dropSwapCopy(int frame) {
        pool.swap().free(owners.slot(frame));
        owners.setSlot(frame, Swap.NO_SLOT);
    }
}
