package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.frame.FrameWords;
import io.pagelab.share.Mappers;
import io.pagelab.space.Chain;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;

/**
 * Gives a child's entries the frames of its parent's, a run at a time and without waiting. For the forking thread.
 *
 * <p>The time of a fork goes here. An ordered access makes the JIT repeat all of a segment's checks, so the frames of a
 * run are locked together, and everything between is plain. The locks order it: they publish both entries and the count
 * to the next holder, so that an eviction finds every mapper (EvictVersusCopyStress).
 */
final class FrameSharing {
    static final int LONGEST_RUN = Long.SIZE;

    private final FrameWords words;
    private final Entries entries;
    private final Mappers mappers;
    private final Chain chain;

    private final long[] before = new long[LONGEST_RUN];
    private final long[] after = new long[LONGEST_RUN];
    private final int[] frames = new int[LONGEST_RUN];
    private final long[] held = new long[LONGEST_RUN];

    FrameSharing(AccessParts pool, Chain parents) {
        this.words = pool.frames().words();
        this.entries = pool.spaces().entries();
        this.mappers = pool.mappers();
        this.chain = parents;
    }

    /** For {@code length} entries of one leaf. Returns a bit for each that it shared; the child's others stay empty. */
    long share(long fromId, long toId, int length) {
        entries.peekAll(fromId, before, length);
        long locked = lock(length);
        entries.peekAll(fromId, after, length);
        long shared = 0;
        for (int index = 0; index < length; index++) {
            // Only an entry that still maps a locked frame proves that the frame is this page's.
            if (isSet(locked, index) && isOwnFrame(after[index]) && Entry.frame(after[index]) == frames[index]) {
                shared |= 1L << index;
                after[index] = Entry.shared(after[index]);
                before[index] = after[index] & ~Entry.USES;
            }
        }
        mappers.join(frames, shared, chain);
        entries.pokeAll(fromId, after, shared);
        entries.pokeAll(toId, before, shared);
        words.unlockAll(frames, held, locked);
        return shared;
    }

    private long lock(int length) {
        long resident = 0;
        for (int index = 0; index < length; index++) {
            frames[index] = Entry.frame(before[index]);
            resident |= (isOwnFrame(before[index]) ? 1L : 0) << index;
        }
        return words.tryLockAll(frames, held, resident);
    }

    private static boolean isOwnFrame(long entry) {
        return Entry.isResident(entry) && !Entry.isAlias(entry);
    }

    private static boolean isSet(long bits, int index) {
        return (bits >>> index & 1) != 0;
    }
}
