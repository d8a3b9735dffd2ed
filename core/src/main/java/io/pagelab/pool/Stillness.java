package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.PageWait;
import io.pagelab.error.PageBusyException;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One {@link Fork}'s search for a moment at which nobody writes its parent. For the forking thread.
 *
 * <p>The holder of a pin may need anything before it lets go: another writer's progress, or a lock that the fork has.
 * So a try is given up after a while, and the fork waits for that pin with nobody held back. Each try may take twice as
 * long as the last, so that pins which always overlap are outwaited too.
 */
final class Stillness {
    /** A write that lasts this long is probably a pin, whose holder may be waiting to write another page. */
    private static final long LONG_WRITE_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private static final long FIRST_TRY_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** A try takes at most this part of the latch limit, so that it fails no writer. */
    private static final int TRIES_PER_LIMIT = 4;

    /** The page that ended a try, and its entry at the time. */
    private record Obstacle(Mapping mapping, long page, long entryId, long entry) {}

    private final Space parent;
    private final FrameWords words;
    private final Entries entries;
    private final PageWait wait;
    private final long limitNanos;
    private final long startedAt = System.nanoTime();
    private final long[] before = new long[Tables.ENTRIES];
    private final long[] after = new long[Tables.ENTRIES];

    private long allowedNanos = FIRST_TRY_NANOS;
    private long triedAt;
    private boolean allShutOut;
    private @Nullable Obstacle obstacle;

    Stillness(AccessParts pool, Space parent) {
        this.parent = parent;
        this.words = pool.frames().words();
        this.entries = parent.entries();
        this.wait = new PageWait(pool);
        this.limitNanos = pool.latchLimit().toNanos();
    }

    /** Waiters poll, so forks that follow each other closely would otherwise keep them out for good. */
    void letWaitingWritersPass() {
        var patience = new Patience(limitNanos / TRIES_PER_LIMIT);
        boolean patient = true;
        while (patient && parent.hasWaitingWriters()) {
            patient = patience.pause();
        }
    }

    /** Whether every writer is shut out, and none under way. Either way, the caller must admit them again. */
    boolean tryReach(List<Mapping> mappings) {
        triedAt = System.nanoTime();
        obstacle = null;
        do {
            allShutOut = true;
            parent.admit(Space.Writers.NONE);
            mappings.forEach(this::awaitWriters);
        } while (!allShutOut && !isOverdue());
        return allShutOut && obstacle == null;
    }

    /** After a try that failed, for a caller that holds no lock. The entry may have become another's; it is only read. */
    void awaitNextChance() {
        Obstacle last = obstacle;
        wait.reset();
        while (last != null && entries.get(last.entryId) == last.entry && mayBeWritten(last.entryId)) {
            pause(last.mapping, last.page, last.entry);
        }
        if (System.nanoTime() - startedAt > limitNanos) {
            throw new PageBusyException("cannot fork: for " + TimeUnit.NANOSECONDS.toMillis(limitNanos)
                    + " ms, some page was always being loaded or pinned for writing");
        }
        allowedNanos = 2 * Math.min(allowedNanos, limitNanos / TRIES_PER_LIMIT);
    }

    private void awaitWriters(Mapping mapping) {
        long first = mapping.firstPage();
        parent.pageTable().forEachLeaf(first, first + mapping.pages(), (leaf, leafStart) -> {
            if (obstacle != null || isPlainlyStill(leaf)) {
                return;
            }
            for (int index = 0; index < Tables.ENTRIES && obstacle == null; index++) {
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
            if (wait.waitedNanos() > LONG_WRITE_NANOS) {
                if (isOverdue()) {
                    obstacle = new Obstacle(mapping, page, entryId, entry);
                    return;
                }
                if (allShutOut && Entry.isResident(entry) && !Entry.isReadable(entry)) {
                    allShutOut = false;
                    parent.admit(Space.Writers.PIN_HOLDERS);
                }
            }
            pause(mapping, page, entry);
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

    /** {@link #mayBeWritten} for a whole leaf, with fences in the place of its volatile reads, which cost far more. */
    private boolean isPlainlyStill(int leaf) {
        VarHandle.fullFence();
        entries.peekAll(Tables.entryId(leaf, 0), before, Tables.ENTRIES);
        VarHandle.acquireFence();
        for (long entry : before) {
            if (Entry.isResident(entry)
                    ? FrameWords.isLocked(words.peek(Entry.frame(entry)))
                    : entry == Entry.IN_TRANSIT) {
                return false;
            }
        }
        VarHandle.acquireFence();
        entries.peekAll(Tables.entryId(leaf, 0), after, Tables.ENTRIES);
        return Arrays.equals(before, after);
    }

    private boolean isOverdue() {
        return System.nanoTime() - triedAt > Math.min(allowedNanos, limitNanos / TRIES_PER_LIMIT);
    }

    private void pause(Mapping mapping, long page, long entry) {
        parent.pool().requireOpen();
        wait.pause(mapping, page, Entry.isResident(entry) ? Entry.frame(entry) : Frames.NONE, false);
    }
}
