package io.pagelab.evict;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Simulator;
import io.pagelab.monitor.Monitor;
import io.pagelab.share.Mappers;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Workers;
import java.lang.foreign.MemorySegment;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One bank as its policy sees it, with frames numbered from 0. Built-in policies get a little more than {@link PolicyHost}.
 *
 * <p>Nothing here holds a frame or a table. That is safe because the only change ever made is to clear use bits, by CAS,
 * in an entry that is resident: a race can blur one page's age, and nothing else.
 */
public final class PolicyView implements PolicyHost {
    private final Memory memory;
    private final Bank bank;
    private final int first;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Spaces spaces;
    private final Entries entries;
    private final Swap swap;
    private final Mappers mappers;
    private final Workers workers;
    private final LongSupplier clock;
    private final Monitor monitor;

    /** Plain, because it is set before the pool is shared. */
    private BooleanSupplier roomBelow = () -> false;

    public PolicyView(
            Memory memory,
            Frames frames,
            Bank bank,
            Spaces spaces,
            Swap swap,
            Mappers mappers,
            Workers workers,
            LongSupplier clock,
            Monitor monitor) {
        this.memory = memory;
        this.bank = bank;
        this.first = bank.first();
        this.words = frames.words();
        this.owners = frames.owners();
        this.spaces = spaces;
        this.entries = spaces.entries();
        this.swap = swap;
        this.mappers = mappers;
        this.workers = workers;
        this.clock = clock;
        this.monitor = monitor;
    }

    public Monitor monitor() {
        return monitor;
    }

    @Override
    public int frames() {
        return bank.count();
    }

    @Override
    public boolean isFree(int frame) {
        return FrameWords.isFree(words.get(first + frame));
    }

    @Override
    public boolean isBusy(int frame) {
        return FrameWords.isBusy(words.get(first + frame));
    }

    @Override
    public boolean isDirty(int frame) {
        return FrameWords.isDirty(words.get(first + frame));
    }

    @Override
    public boolean isAnonymous(int frame) {
        Mapping mapping = mapping(frame);
        return mapping != null && mapping.backing() == null;
    }

    @Override
    public boolean canSwap() {
        return swap.hasRoom() || roomBelow.getAsBoolean();
    }

    @Override
    public boolean clearReferenced(int frame) {
        spaces.checkThread(); // A confined pool's CAS is not atomic, so another thread's could undo an eviction.
        return takeUses(frame, Entry.USES) != 0;
    }

    @Override
    public MemorySegment allocate(long bytes) {
        return memory.words(bytes);
    }

    @Override
    public long nanoTime() {
        return clock.getAsLong();
    }

    /** For a bank whose victims move down a tier, and so need no swap. Call it while the pool is being put together. */
    public void countRoomBelow(BooleanSupplier roomBelow) {
        this.roomBelow = roomBelow;
    }

    @Nullable
    Simulator simulator() {
        return Simulator.of(clock);
    }

    /** No frame from here on has memory now, so a hand may turn round. At least 1. */
    public int end() {
        return bank.sections().end();
    }

    /** How many frames the bank has now. */
    public int managed() {
        return bank.managed();
    }

    public Bank bank() {
        return bank;
    }

    /** The region of the page in {@code frame}. Unless the caller holds the frame, it may be another, or null. */
    public @Nullable Mapping mapping(int frame) {
        return spaces.findMapping(owners.region(first + frame));
    }

    /** The frame that {@code entry} maps, or {@link Frames#NONE} unless that is in this bank. */
    public int frameOf(long entry) {
        return Entry.isResident(entry) && bank.contains(Entry.frame(entry)) ? Entry.frame(entry) - first : Frames.NONE;
    }

    /** Whether {@link #clearReferenced} would find a use. */
    public boolean isReferenced(int frame) {
        if (isShared(frame)) {
            return sharersUses(frame, 0) != 0;
        }
        long entry = entries.get(entryId(frame));
        return Entry.maps(entry, first + frame) && (entry & Entry.USES) != 0;
    }

    /** A number that changes with each write to the frame, and with each new page in it. */
    public long version(int frame) {
        return FrameWords.version(words.get(first + frame));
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
        return spaces.tables();
    }

    /** Whether the frame has entries besides {@link #entryId} that record its uses. */
    public boolean isShared(int frame) {
        return mappers.isShared(first + frame);
    }

    /** The id of an entry that maps {@code frame}. */
    public long entryId(int frame) {
        return owners.entryId(first + frame);
    }

    /** How many entries of the leaf that maps {@code frame} lie inside its region; at least 1. */
    public int leafEntriesInRegion(int frame) {
        Mapping mapping = mapping(frame);
        long leafStart = owners.page(first + frame) & -Tables.ENTRIES;
        return mapping == null ? Tables.ENTRIES : Math.clamp(mapping.pages() - leafStart, 1, Tables.ENTRIES);
    }

    /** Clears the bits {@code uses} in every entry that maps {@code frame}, and returns those that were set in any. */
    public long takeUses(int frame, long uses) {
        return isShared(frame) ? sharersUses(frame, uses) & uses : takeUses(entryId(frame), frame, uses);
    }

    /** Clears the bits {@code uses} in an entry, if it maps {@code frame}, and returns those that were set. */
    public long takeUses(long entryId, int frame, long uses) {
        while (true) {
            long entry = entries.get(entryId);
            if (!Entry.maps(entry, first + frame) || (entry & uses) == 0) {
                return 0;
            }
            // Partner of the CAS in Entries.markUsed: a use that it records is taken here or left for the next look
            // (AccessedBitStress, AgingStress).
            if (entries.compareAndSet(entryId, entry, entry & ~uses)) {
                return entry & uses;
            }
        }
    }

    /** The uses that any mapper of a shared frame has recorded. Those in {@code toClear} are then cleared. */
    private long sharersUses(int frame, long toClear) {
        long[] uses = {0};
        mappers.forEachSharer(
                first + frame,
                (_, _, entryId, entry) -> uses[0] |= (entry & Entry.USES) | takeUses(entryId, frame, toClear));
        return uses[0];
    }
}
