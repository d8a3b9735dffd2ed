package io.pagelab.access;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.store.PageRun;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;

/**
 * Has a long scan of a full pool give up each window for the next. Otherwise it would push out every other page, and then
 * its own before it came back to them. Its few frames also stay in the processor's cache. Only one handle's thread may call it.
 *
 * <p>What it remembers is a hint. An eviction is safe for any page, so a frame that changes hands meanwhile costs one fault.
 */
final class DropBehind {
    /** A scan may take this share of the pool. So one that fits, and is repeated, is all resident after as many rounds. */
    private static final int SHARE_TO_KEEP = 4;

    /** A pool counts as full once its free frames are under this share, which is well above any usual reserve. */
    private static final int FULL_AT_SHARE = 8;

    private final Frames pool;
    private final Entries entries;
    private final Scan scan;

    // The page that faulted last, which has been used though it has no bit to say so, and then its window.
    private final int[] frames = new int[PageRun.MOST_PAGES];
    private final long[] entryIds = new long[PageRun.MOST_PAGES];
    private int count;

    DropBehind(EvictionParts parts, Scan scan) {
        this.pool = parts.frames();
        this.entries = parts.spaces().entries();
        this.scan = scan;
    }

    /** Ends the last window, for a sequence that has gone through {@code scannedFrames}. */
    void beginWindow(long scannedFrames) {
        int loaded = count;
        count = 0;
        if (scannedFrames > pool.managed() / SHARE_TO_KEEP && isFull()) {
            scan.evictChosen(frames, keepFinished(loaded));
        }
    }

    void loaded(int frame, long entryId) {
        if (count < frames.length) {
            frames[count] = frame;
            entryIds[count++] = entryId;
        }
    }

    /** With tiers or zones, the designs decide where a page goes. */
    private boolean isFull() {
        return pool.bankCount() == 1 && pool.home().freeList().size() < pool.managed() / FULL_AT_SHARE;
    }

    /** Leaves out pages yet to be read, which are another sequence's, and dirty ones, which reclaim writes together. */
    private int keepFinished(int loaded) {
        int finished = 0;
        for (int index = 0; index < loaded; index++) {
            int frame = frames[index];
            long entry = entries.get(entryIds[index]);
            if (Entry.maps(entry, frame)
                    && (index == 0 || (entry & Entry.USES) != 0)
                    && !FrameWords.isDirty(pool.words().peek(frame))) {
                frames[finished++] = frame;
            }
        }
        return finished;
    }
}
