package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.store.Backing;
import io.pagelab.store.PageRun;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dirty victim in one call with its neighbours that are dirty and unused too. Those stay resident, and are clean
 * when their turn comes. Each is locked from before the write until it is clean, as in {@link Evictor#clean}, and none is
 * waited for. It belongs to one {@link Scan}.
 */
final class Cluster {
    private final Frames frames;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Entries entries;
    private final Swap swap;
    private final Worker worker;
    private final int joinedWrites;
    private final PageRun run = new PageRun();

    /** The victim is in the middle, and its neighbours in the order of their pages. */
    private final int[] members = new int[2 * PageRun.MOST_PAGES];

    private final int[] slots = new int[PageRun.MOST_PAGES];

    Cluster(EvictionParts parts, Worker worker) {
        this.frames = parts.frames();
        this.words = frames.words();
        this.owners = frames.owners();
        this.entries = parts.spaces().entries();
        this.swap = parts.swap();
        this.worker = worker;
        this.joinedWrites = parts.joinedWrites();
    }

    /**
     * For the holder of the victim's lock, which keeps its leaf in the tree. If this returns false, every page is as dirty
     * as it was, and the victim is to be written alone.
     */
    boolean tryWrite(int victim, @Nullable Backing backing) {
        if (!isBasePage(victim)) {
            return false;
        }
        int most = Math.min(joinedWrites, PageRun.capacity(frames.home().bytes().pageSize(), frames.managed()));
        int middle = PageRun.MOST_PAGES;
        members[middle] = victim;
        int before = lockNeighbours(victim, -1, most - 1);
        int after = lockNeighbours(victim, 1, most - 1 - before);
        boolean written = false;
        try {
            written = before + after > 0 && write(middle - before, before + 1 + after, backing);
            return written;
        } finally {
            for (int index = middle - before; index <= middle + after; index++) {
                if (index != middle) {
                    long held = words.get(members[index]);
                    // A failed write may have spoilt a flush's.
                    words.unlock(members[index], written ? FrameWords.cleaned(held) : FrameWords.unwritten(held));
                }
            }
        }
    }

    /** Goes from the victim in one direction, up to the first page that cannot join. Returns how many it locked. */
    private int lockNeighbours(int victim, int step, int room) {
        long entryId = owners.entryId(victim);
        int index = Tables.indexOf(owners.page(victim));
        int reach = Math.min(room, step < 0 ? index : Tables.ENTRIES - 1 - index);
        for (int distance = 1; distance <= reach; distance++) {
            int frame = tryLock(entryId + (long) step * distance);
            if (frame == Frames.NONE) {
                return distance - 1;
            }
            members[PageRun.MOST_PAGES + step * distance] = frame;
        }
        return reach;
    }

    private int tryLock(long entryId) {
        long entry = entries.get(entryId);
        if (!Entry.isResident(entry) || Entry.isAlias(entry) || (entry & Entry.USES) != 0) {
            return Frames.NONE;
        }
        int frame = Entry.frame(entry);
        long held = FrameWords.isDirty(words.peek(frame)) ? words.tryLock(frame) : FrameWords.REFUSED;
        if (held == FrameWords.REFUSED) {
            return Frames.NONE;
        }
        // Until it was locked, the frame could have gone to any other page.
        if (entries.get(entryId) == entry && FrameWords.isDirty(held) && isBasePage(frame)) {
            return frame;
        }
        words.unlock(frame, held);
        return Frames.NONE;
    }

    private boolean write(int first, int count, @Nullable Backing backing) {
        run.clear();
        for (int index = 0; index < count; index++) {
            run.add(worker.buffers().of(members[first + index]));
        }
        try {
            if (backing != null) {
                backing.writeAllEvicted(owners.page(members[first]), run);
            } else if (swap.tryWriteAll(run, slots)) {
                for (int index = 0; index < count; index++) {
                    swap.free(owners.slot(members[first + index]));
                    owners.setSlot(members[first + index], slots[index]);
                }
            } else {
                return false;
            }
            worker.counters().add(Counter.WRITE_BACKS, count);
            return true;
        } catch (StoreException ofSomePage) {
            worker.counters().increment(Counter.FAILED_WRITES);
            return false;
        }
    }

    private boolean isBasePage(int frame) {
        return !worker.buffers().needsPadding(frame)
                && frames.bankOf(frame).freeList().length(frame) == 1;
    }
}
