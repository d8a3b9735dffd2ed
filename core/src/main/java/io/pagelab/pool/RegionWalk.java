package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.PageWait;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.store.Backing;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Worker;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** The work of one flush or unmap on each page of a region, for the thread that holds the region's control lock. */
final class RegionWalk implements AutoCloseable {
    private interface PageVisitor {
        void visit(long page, long entryId);
    }

    private final AccessParts pool;
    private final FrameWords words;
    private final Entries entries;
    private final Mapping mapping;
    private final long from;
    private final long to;
    private final Runnable whileWaiting;
    private final Worker worker;
    private final PageWait wait;
    private long firstDirty;
    private long lastDirty = -1;

    /** {@code whileWaiting} may throw, to end a wait for a page. */
    RegionWalk(AccessParts pool, Mapping mapping, Runnable whileWaiting) {
        this(pool, mapping, 0, mapping.pages(), whileWaiting);
    }

    /** Of the pages from {@code from} up to {@code to}. */
    RegionWalk(AccessParts pool, Mapping mapping, long from, long to, Runnable whileWaiting) {
        this.from = from;
        this.to = to;
        this.pool = pool;
        this.words = pool.frames().words();
        this.entries = pool.spaces().entries();
        this.mapping = mapping;
        this.whileWaiting = whileWaiting;
        this.worker = pool.workers().openForFreeing();
        this.wait = new PageWait(pool);
        worker.gather().begin();
    }

    static void run(AccessParts pool, Mapping mapping, Runnable whileWaiting, Consumer<RegionWalk> work) {
        try (var walk = new RegionWalk(pool, mapping, whileWaiting)) {
            work.accept(walk);
        }
    }

    /**
     * Writes, syncs, and only then cleans, so that a failed sync leaves every resident page dirty. A page is pinned
     * while it is written: readers go on, and a writer waits and then dirties it again (WriteVersusWriteBackStress).
     */
    void flush() {
        Backing backing = mapping.backing();
        if (backing != null) {
            try (var run = new FlushRun(pool.frames(), mapping, backing, worker)) {
                forEachPage((page, entryId) -> addIfDirty(run, page, entryId));
                run.send();
            }
            backing.sync();
            if (lastDirty >= 0) {
                forEachPage(firstDirty, lastDirty + 1, (_, entryId) -> cleanIfWritten(entryId));
            }
        }
    }

    /**
     * Waits out the loads, writes and pins that began before the region was revoked. No new one can succeed. The frame of
     * an alias outlives the region, and is not waited for.
     */
    void awaitHolders() {
        forEachPage((page, entryId) -> {
            int frame = holdIfResident(page, entryId, true);
            if (frame != Frames.NONE) {
                release(frame, true);
            }
        });
    }

    /** Empties every entry, after {@link #awaitHolders}. Whoever still holds a page is evicting it or backing out. */
    void dropPages(IntConsumer beforeFreeing) {
        Patience patience = Patience.unlimited();
        forEachPage((page, entryId) -> {
            patience.reset();
            while (!tryDrop(page, entryId, beforeFreeing)) {
                patience.pause();
            }
        });
    }

    /** As {@link #dropPages}, for a region that stays in use, so that a wait for a page needs a limit. */
    void dropPagesInUse(IntConsumer beforeFreeing) {
        forEachPage((page, entryId) -> {
            wait.reset();
            while (!tryDrop(page, entryId, beforeFreeing)) {
                worker.gather().flush(); // The wait may be long.
                whileWaiting.run();
                long entry = entries.get(entryId);
                wait.pause(mapping, page, Entry.isResident(entry) ? Entry.frame(entry) : Frames.NONE, true);
            }
        });
    }

    /** Holds none of the frames that it names. */
    void forEachFrame(IntConsumer visitor) {
        forEachPage((_, entryId) -> {
            long entry = entries.get(entryId);
            if (Entry.isResident(entry) && !Entry.isAlias(entry)) {
                visitor.accept(Entry.frame(entry));
            }
        });
    }

    @Override
    public void close() {
        worker.gather().end();
        pool.workers().retire(worker);
    }

    private void addIfDirty(FlushRun run, long page, long entryId) {
        run.sendUnlessBefore(page);
        long entry = entries.get(entryId);
        boolean resident = Entry.isResident(entry) && !Entry.isAlias(entry);
        if (resident ? isClean(entryId, entry) : entry != Entry.IN_TRANSIT) {
            return;
        }
        int frame = resident ? Entry.frame(entry) : Frames.NONE;
        if (!resident || !tryHold(entryId, frame, false)) {
            run.send(); // The holder of this page may be waiting for one of those.
            frame = holdIfResident(page, entryId, false);
        }
        if (frame == Frames.NONE) {
            return;
        }
        if (FrameWords.isDirty(words.get(frame))) {
            firstDirty = lastDirty < 0 ? page : firstDirty;
            lastDirty = page;
            run.add(page, frame);
        } else {
            pool.frames().unpin(frame);
        }
    }

    /** Spares a clean page its pin. The entry is the same before and after, so the word was this page's. */
    private boolean isClean(long entryId, long resident) {
        long word = words.get(Entry.frame(resident));
        return !FrameWords.isLocked(word) && !FrameWords.isDirty(word) && entries.get(entryId) == resident;
    }

    /** A page that is busy is skipped: staying dirty only costs it another write. */
    private void cleanIfWritten(long entryId) {
        long entry = entries.get(entryId);
        if (Entry.isResident(entry) && !isClean(entryId, entry) && tryHold(entryId, Entry.frame(entry), false)) {
            words.cleanIfWritten(Entry.frame(entry));
            pool.frames().unpin(Entry.frame(entry));
        }
    }

    private boolean tryDrop(long page, long entryId, IntConsumer beforeFreeing) {
        long entry = entries.get(entryId);
        if (entry == Entry.EMPTY) {
            return true;
        }
        if (Entry.isAlias(entry)) {
            if (!entries.compareAndSet(entryId, entry, Entry.EMPTY)) {
                return false;
            }
        } else if (Entry.isEvicted(entry) && entries.compareAndSet(entryId, entry, Entry.EMPTY)) {
            pool.swap().free(Entry.slot(entry));
        } else if (Entry.isResident(entry) && tryHold(entryId, Entry.frame(entry), true)) {
            dropLocked(page, entryId, Entry.frame(entry), beforeFreeing);
        } else {
            return false;
        }
        mapping.space().pageTable().release(Tables.tableOf(entryId));
        return true;
    }

    private void dropLocked(long page, long entryId, int frame, IntConsumer beforeFreeing) {
        if (pool.mappers().isShared(frame)) {
            entries.setRelease(entryId, Entry.EMPTY);
            pool.mappers().leave(frame, entryId);
            words.unlock(frame, words.get(frame));
            return;
        }
        beforeFreeing.accept(frame);
        entries.setRelease(entryId, Entry.EMPTY);
        pool.swap().free(pool.frames().owners().slot(frame));
        words.free(frame, words.get(frame));
        worker.gather().unmapped(mapping, page);
        worker.gather().free(frame);
    }

    /** Waits for a load or another holder. Returns the page's own frame, or {@link Frames#NONE} if it has none. */
    private int holdIfResident(long page, long entryId, boolean exclusive) {
        wait.reset();
        while (true) {
            long entry = entries.get(entryId);
            int frame = Entry.isResident(entry) && !Entry.isAlias(entry) ? Entry.frame(entry) : Frames.NONE;
            if (frame == Frames.NONE ? entry != Entry.IN_TRANSIT : tryHold(entryId, frame, exclusive)) {
                return frame;
            }
            whileWaiting.run();
            wait.pause(mapping, page, frame, exclusive);
        }
    }

    private boolean tryHold(long entryId, int frame, boolean exclusive) {
        if (exclusive ? words.tryLock(frame) == FrameWords.REFUSED : !words.tryPin(frame)) {
            return false;
        }
        if (Entry.maps(entries.get(entryId), frame)) {
            return true;
        }
        release(frame, exclusive);
        return false;
    }

    private void release(int frame, boolean exclusive) {
        if (exclusive) {
            words.unlock(frame, words.get(frame));
        } else {
            pool.frames().unpin(frame);
        }
    }

    private void forEachPage(PageVisitor visitor) {
        forEachPage(from, to, visitor);
    }

    private void forEachPage(long from, long to, PageVisitor visitor) {
        long first = mapping.firstPage();
        mapping.space().pageTable().forEachLeaf(first + from, first + to, (leaf, leafStart) -> {
            long end = Math.min(to, leafStart - first + Tables.ENTRIES);
            for (long page = Math.max(from, leafStart - first); page < end; page++) {
                visitor.visit(page, Tables.entryId(leaf, Tables.indexOf(page)));
            }
        });
    }
}
