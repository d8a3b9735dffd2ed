package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.PageWait;
import io.pagelab.error.PageBusyException;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.space.Volatility;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One fork, for the thread that excludes changes to the parent. The child is the parent at one moment: first new writers
 * are shut out and those under way are waited for, and only then is any page shared. Reads and eviction go on throughout.
 */
final class Fork {
    /** A write that lasts this long is probably a pin, whose holder may be waiting to write another page. */
    private static final long LONG_WRITE_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private final AccessParts pool;
    private final FrameWords words;
    private final Entries entries;
    private final Regions regions;
    private final Space parent;
    private final PageWait wait;
    private boolean allShutOut;

    Fork(AccessParts pool, Regions regions, Space parent) {
        this.pool = pool;
        this.words = pool.frames().words();
        this.entries = parent.entries();
        this.regions = regions;
        this.parent = parent;
        this.wait = new PageWait(pool);
    }

    /** If this throws, there is no child and the parent's contents are as they were. */
    Space run() {
        parent.requireOpen();
        pool.mappers().prepareForFork();
        // A purge takes pages from under whoever maps them, so a copy of a purgeable region would be worthless.
        List<Mapping> inherited = parent.mappings().stream()
                .filter(mapping -> mapping.isMapped() && mapping.volatility() == Volatility.NEVER)
                .toList();
        Space child = pool.spaces().newSpace();
        try {
            List<Mapping> copies =
                    inherited.stream().map(mapping -> mapInto(child, mapping)).toList();
            sharePages(inherited, copies);
            return child;
        } catch (RuntimeException | Error failure) {
            abandon(child, failure);
            throw failure;
        }
    }

    private Mapping mapInto(Space child, Mapping mapping) {
        Mapping copy = mapping.backing() == null && mapping.window() == null
                ? child.map(mapping.place(), mapping.size(), mapping.pageShift(), null, null)
                : regions.mapWindow(child, mapping.place(), mapping, 0, mapping.size(), mapping.isPrivate());
        copy.inheritFrom(mapping);
        return copy;
    }

    private void sharePages(List<Mapping> inherited, List<Mapping> copies) {
        try {
            awaitStillness(inherited.stream().filter(Mapping::isPrivate).toList());
            for (int index = 0; index < inherited.size(); index++) {
                if (inherited.get(index).isPrivate()) {
                    try (var sharing = new PageSharing(pool, inherited.get(index), copies.get(index))) {
                        sharing.run();
                    }
                }
            }
        } finally {
            parent.admit(Space.Writers.ALL);
        }
    }

    /** Ends with every writer shut out, and none under way. */
    private void awaitStillness(List<Mapping> mappings) {
        long start = System.nanoTime();
        while (true) {
            allShutOut = true;
            parent.admit(Space.Writers.NONE);
            mappings.forEach(this::awaitWriters);
            if (allShutOut) {
                return;
            }
            if (System.nanoTime() - start > pool.latchLimit().toNanos()) {
                throw new PageBusyException("cannot fork: for "
                        + pool.latchLimit().toMillis() + " ms, some page was always pinned for writing");
            }
        }
    }

    private void awaitWriters(Mapping mapping) {
        long first = mapping.firstPage();
        parent.pageTable().forEachLeaf(first, first + mapping.pages(), (leaf, leafStart) -> {
            for (int index = 0; index < Tables.ENTRIES; index++) {
                if (mayBeWritten(Tables.entryId(leaf, index))) {
                    awaitWriter(mapping, leafStart - first + index, Tables.entryId(leaf, index));
                }
            }
        });
    }

    private void awaitWriter(Mapping mapping, long page, long entryId) {
        wait.reset();
        while (mayBeWritten(entryId)) {
            long entry = entries.get(entryId);
            boolean writing = Entry.isResident(entry) && !Entry.isReadable(entry);
            if (writing && allShutOut && wait.waitedNanos() > LONG_WRITE_NANOS) {
                allShutOut = false;
                parent.admit(Space.Writers.PIN_HOLDERS);
            }
            pool.spaces().requireOpen();
            wait.pause(mapping, page, Entry.isResident(entry) ? Entry.frame(entry) : Frames.NONE, false);
        }
    }

    /**
     * A writer locks its frame, or puts its entry in transit, and then looks whether it is shut out. So one that this
     * misses has seen that it is (WriteVersusForkStress). The entry is read twice because a copy on write changes frames.
     */
    private boolean mayBeWritten(long entryId) {
        long entry = entries.get(entryId);
        if (!Entry.isResident(entry) || Entry.isAlias(entry)) {
            return entry == Entry.IN_TRANSIT;
        }
        return FrameWords.isLocked(words.get(Entry.frame(entry)))
                || !Entry.maps(entries.get(entryId), Entry.frame(entry));
    }

    private void abandon(Space child, Throwable cause) {
        try {
            child.mappings().forEach(mapping -> regions.unmap(mapping, false));
            regions.close(child);
        } catch (RuntimeException failure) {
            cause.addSuppressed(failure);
        }
    }
}
