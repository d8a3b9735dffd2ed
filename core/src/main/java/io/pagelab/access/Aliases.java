package io.pagelab.access;

import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.quota.Account;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.SharedFile;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.worker.Worker;

/**
 * Brings a page of a file into a further mapping of it, for one handle: as an alias of the source's frame, or for a
 * private mapping's write or pin, as a copy. The source's frame is held throughout, so an eviction comes before, or
 * comes after and finds the alias (AliasStress). Only the handle's thread may call it.
 */
final class Aliases {
    /** Gets hold of a page, as {@link Latches} does. */
    interface Holder {
        int hold(Mapping mapping, long page, Hold hold, long use);
    }

    private final AccessParts pool;
    private final Frames frames;
    private final FrameWords words;
    private final Entries entries;
    private final Loader loader;
    private final Worker worker;
    private final PageWait wait;
    private final Holder holder;

    Aliases(AccessParts pool, Loader loader, Worker worker, PageWait wait, Holder holder) {
        this.pool = pool;
        this.frames = pool.frames();
        this.words = frames.words();
        this.entries = pool.spaces().entries();
        this.loader = loader;
        this.worker = worker;
        this.wait = wait;
        this.holder = holder;
    }

    /** One try. Returns the page's frame, held as asked, or {@link Frames#NONE}. */
    int fault(Mapping mapping, SharedFile.Window window, long page, Hold hold, long use) {
        if (!window.isPrivate() || hold == Hold.GLANCE) {
            return alias(mapping, window, page, hold, use);
        }
        Account account = mapping.space().account();
        if (!pool.copier().tryBeginFromFile(mapping.framesPerPage(), account)) {
            wait.pause(mapping, page, Frames.NONE, hold == Hold.LOCK);
            return Frames.NONE;
        }
        try {
            return copy(mapping, window, page, hold, use);
        } finally {
            pool.copier().endFromFile(mapping.framesPerPage(), account);
        }
    }

    private int alias(Mapping mapping, SharedFile.Window window, long page, Hold hold, long use) {
        int frame = holdSource(mapping, window, page, hold, use);
        boolean installed = false;
        try {
            // After the pin, while a promoter claims the frame and then looks for other mappings; see Mover.
            installed = !frames.twins().isSuperseded(frame) && install(mapping, window, page, frame, Frames.NONE);
            return installed ? frame : Frames.NONE;
        } finally {
            if (!installed && hold == Hold.LOCK) {
                words.unlock(frame, words.get(frame));
            } else if (!installed) {
                frames.unpin(frame);
            }
        }
    }

    private int copy(Mapping mapping, SharedFile.Window window, long page, Hold hold, long use) {
        int own = loader.spare(mapping);
        if (own == Frames.NONE) {
            return Frames.NONE;
        }
        boolean installed = false;
        try {
            int original = holdSource(mapping, window, page, Hold.GLANCE, use);
            try {
                installed = install(mapping, window, page, original, own);
            } finally {
                frames.unpin(original);
            }
        } finally {
            if (!installed) {
                pool.copier().giveBack(own, worker);
            }
        }
        if (installed && hold == Hold.PIN) {
            words.downgradeToPin(own, words.get(own));
        }
        return installed ? own : Frames.NONE;
    }

    /** A page that this loads is charged to the space that asked for it, and not to the source's. */
    private int holdSource(Mapping mapping, SharedFile.Window window, long page, Hold hold, long use) {
        loader.chargeTo(mapping.space());
        try {
            return holder.hold(window.file().pages(), window.firstPage() + page, hold, use);
        } finally {
            loader.chargeTo(null);
        }
    }

    /** The entry goes through transit as in {@link Faults}, so that this backs out or an unmap waits for it. */
    private boolean install(Mapping mapping, SharedFile.Window window, long page, int original, int copy) {
        long entryId = Faults.holdEntry(mapping, page, Entry.EMPTY);
        long before = entries.get(entryId);
        long outcome = before;
        // An alias of another frame is not this page's: the region has gone, and another has its place.
        boolean replaceable = Entry.isBlank(before) || (Entry.isAlias(before) && Entry.frame(before) == original);
        try {
            if (!replaceable || !entries.compareAndSet(entryId, before, Entry.IN_TRANSIT)) {
                return false;
            }
            try {
                mapping.requireAccessible();
                mapping.require(Rights.READ, page, page + 1);
                outcome = copy == Frames.NONE
                        ? Entry.alias(original, FrameWords.version(words.get(original)), window.isPrivate())
                        : pool.copier().copy(original, copy, mapping, page, entryId, worker);
                return true;
            } finally {
                entries.setRelease(entryId, outcome);
            }
        } finally {
            if (before != Entry.EMPTY || outcome == Entry.EMPTY) { // Otherwise the new entry keeps our hold.
                Faults.releaseEntry(mapping, entryId);
            }
        }
    }
}
