package io.pagelab.evict;

import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Workers;
import java.lang.foreign.MemorySegment;
import java.util.function.LongSupplier;

/**
 * The pool as policies see it. Built-in policies get a little more than {@link PolicyHost}.
 *
 * <p>Nothing here holds a frame or a table. That is safe because the only change ever made is to clear use bits, by CAS,
 * in an entry that is resident: a race can blur one page's age, and nothing else.
 */
public final class PolicyView implements PolicyHost {
    private final Memory memory;
    private final Frames frames;
    private final FrameOwners owners;
    private final Space space;
    private final Entries entries;
    private final SwapArea swap;
    private final Workers workers;
    private final LongSupplier clock;

    public PolicyView(Memory memory, Frames frames, Space space, SwapArea swap, Workers workers, LongSupplier clock) {
        this.memory = memory;
        this.frames = frames;
        this.owners = frames.owners();
        this.space = space;
        this.entries = space.entries();
        this.swap = swap;
        this.workers = workers;
        this.clock = clock;
    }

    @Override
    public int frames() {
        return frames.count();
    }

    @Override
    public boolean isFree(int frame) {
        return FrameWords.isFree(frames.words().get(frame));
    }

    @Override
    public boolean isBusy(int frame) {
        return FrameWords.isBusy(frames.words().get(frame));
    }

    @Override
    public boolean isDirty(int frame) {
        return FrameWords.isDirty(frames.words().get(frame));
    }

    @Override
    public boolean isAnonymous(int frame) {
        Mapping mapping = space.findMapping(frames.owners().region(frame));
        return mapping != null && mapping.backing() == null;
    }

    @Override
    public boolean canSwap() {
        return swap.hasRoom();
    }

    @Override
    public boolean clearReferenced(int frame) {
        space.checkThread(); // A confined pool's CAS is not atomic, so another thread's could undo an eviction.
        return takeUses(entryId(frame), frame, Entry.USES) != 0;
    }

    @Override
    public MemorySegment allocate(long bytes) {
        return memory.words(bytes);
    }

    @Override
    public long nanoTime() {
        return clock.getAsLong();
    }

    /** Whether {@link #clearReferenced} would find a use. */
    public boolean isReferenced(int frame) {
        long entry = entries.get(entryId(frame));
        return Entry.maps(entry, frame) && (entry & Entry.USES) != 0;
    }

    /** A number that changes with each write to the frame, and with each new page in it. */
    public long version(int frame) {
        return FrameWords.version(frames.words().get(frame));
    }

    /** See {@link Workers#accesses}. */
    public long accesses() {
        return workers.accesses();
    }

    /** As {@link #allocate}, for words that need no atomic instructions in a confined pool. */
    public Longs allocateLongs(long count) {
        return memory.longs(count);
    }

    public Tables tables() {
        return space.tables();
    }

    /** The id of the entry that maps {@code frame}. */
    public long entryId(int frame) {
        return owners.entryId(frame);
    }

    /** How many entries of the leaf that maps {@code frame} lie inside its region; at least 1. */
    public int leafEntriesInRegion(int frame) {
        Mapping mapping = space.findMapping(frames.owners().region(frame));
        long leafStart = frames.owners().page(frame) & -Tables.ENTRIES;
        return mapping == null ? Tables.ENTRIES : Math.clamp(mapping.pages() - leafStart, 1, Tables.ENTRIES);
    }

    /** Clears the bits {@code uses} in an entry, if it maps {@code frame}, and returns those that were set. */
    public long takeUses(long entryId, int frame, long uses) {
        while (true) {
            long entry = entries.get(entryId);
            if (!Entry.maps(entry, frame) || (entry & uses) == 0) {
                return 0;
            }
            // Partner of the CAS in Entries.markUsed: a use that it records is taken here or left for the next look
            // (AccessedBitStress, AgingStress).
            if (entries.compareAndSet(entryId, entry, entry & ~uses)) {
                return entry & uses;
            }
        }
    }
}
