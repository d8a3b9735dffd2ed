package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.PageWait;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import io.pagelab.worker.Worker;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Fills a child's region with the frames and swap slots of its parent's, for a {@link Fork} that has stilled the writers. */
final class PageSharing implements AutoCloseable {
    /** A pin that lasts this long is probably a user's, and not that of one read. */
    private static final long LONG_PIN_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

    private final AccessParts pool;
    private final FrameWords words;
    private final Entries entries;
    private final Mapping parent;
    private final Mapping child;
    private final FrameSharing frameSharing;
    private final Worker worker;
    private final Scan scan;
    private final PageWait wait;

    /** The entries filled in the child's present leaf, whose holds are added in one go. */
    private int filled;

    /** Once one pin has lasted, the next are not waited for: a user may have thousands. */
    private boolean metLongPin;

    PageSharing(AccessParts pool, Mapping parent, Mapping child) {
        this.pool = pool;
        this.words = pool.frames().words();
        this.entries = pool.spaces().entries();
        this.parent = parent;
        this.child = child;
        this.frameSharing = new FrameSharing(pool, Objects.requireNonNull(parent.chain()));
        this.worker = pool.workers().open();
        this.scan = pool.evictors().newScan(worker);
        this.wait = new PageWait(pool);
    }

    void run() {
        long first = parent.firstPage();
        parent.space().pageTable().forEachLeaf(first, first + parent.pages(), this::shareLeaf);
    }

    @Override
    public void close() {
        pool.workers().retire(worker);
    }

    private void shareLeaf(int parentsLeaf, long leafStart) {
        PageTable table = child.space().pageTable();
        int leaf = table.holdLeaf(leafStart, Entry.EMPTY);
        filled = 0;
        try {
            for (int index = 0; index < Tables.ENTRIES; index += FrameSharing.LONGEST_RUN) {
                long page = leafStart - parent.firstPage() + index;
                shareRun(page, Tables.entryId(parentsLeaf, index), Tables.entryId(leaf, index));
            }
        } finally {
            table.holdForEntries(leaf, filled);
            table.release(leaf);
        }
    }

    private void shareRun(long page, long fromId, long toId) {
        for (long left = ~shareFrames(fromId, toId, FrameSharing.LONGEST_RUN); left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            if (!tryShare(fromId + index, toId + index)) {
                shareBusy(page + index, fromId + index, toId + index);
            }
        }
    }

    private long shareFrames(long fromId, long toId, int length) {
        long shared = frameSharing.share(fromId, toId, length);
        filled += Long.bitCount(shared);
        return shared;
    }

    private boolean tryShare(long fromId, long toId) {
        long entry = entries.get(fromId);
        if (Entry.isResident(entry)) {
            return Entry.isAlias(entry) || shareFrames(fromId, toId, 1) != 0;
        }
        return Entry.isBlank(entry) || (Entry.isEvicted(entry) && tryShareSlot(fromId, toId, entry));
    }

    /** In transit, the parent's entry keeps its slot from a fault that would free it before the count has risen. */
    private boolean tryShareSlot(long fromId, long toId, long evicted) {
        if (!entries.compareAndSet(fromId, evicted, Entry.IN_TRANSIT)) {
            return false;
        }
        try {
            pool.swap().share(Entry.slot(evicted), 1);
            fill(toId, evicted);
            return true;
        } finally {
            entries.setRelease(fromId, evicted);
        }
    }

    private void shareBusy(long page, long fromId, long toId) {
        wait.reset();
        while (!tryShare(fromId, toId)) {
            long entry = entries.get(fromId);
            int frame = Entry.isResident(entry) ? Entry.frame(entry) : Frames.NONE;
            boolean pinned = frame != Frames.NONE && FrameWords.pins(words.get(frame)) > 0;
            metLongPin |= pinned && wait.waitedNanos() > LONG_PIN_NANOS;
            if (pinned && metLongPin && tryCopy(page, fromId, toId, frame)) {
                return;
            }
            pool.spaces().requireOpen();
            wait.pause(parent, page, frame, false);
        }
    }

    /** A pinned page keeps its frame to itself, or the pin would hold the child's writers back too. */
    private boolean tryCopy(long page, long fromId, long toId, int frame) {
        int spare = pool.allocator().allocate(child, scan);
        boolean copied = false;
        try {
            if (words.tryPin(frame)) {
                try {
                    if (Entry.maps(entries.get(fromId), frame)) {
                        fill(toId, pool.copier().copy(frame, spare, child, page, toId, worker));
                        copied = true;
                        words.unlock(spare, words.get(spare));
                    }
                } finally {
                    pool.frames().unpin(frame);
                }
            }
            return copied;
        } finally {
            if (!copied) {
                pool.copier().giveBack(spare, worker);
            }
        }
    }

    private void fill(long toId, long entry) {
        entries.setRelease(toId, entry);
        filled++;
    }
}
