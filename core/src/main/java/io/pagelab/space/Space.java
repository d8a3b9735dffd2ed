package io.pagelab.space;

import io.pagelab.store.Backing;
import io.pagelab.table.Entries;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An address space: a page table, the regions in it, and the generation that tells every TLB when to forget.
 *
 * <p>Taking a right away is two volatile writes: the state, then the generation. An access reads them the other way
 * round, and compares the generation again once it has read or holds its frame. So it either sees the new state or sees
 * the generation move, and nobody waits for anybody (StaleTlbStress, WriteVersusUnmapStress).
 *
 * <p>Any thread may call any method. Only adding, removing and listing regions takes a lock.
 */
public final class Space {
    private enum State {
        OPEN,
        /** A close is saving dirty pages, and may still fail. */
        CLOSING,
        CLOSED
    }

    private static final AtomicLongFieldUpdater<Space> GENERATION =
            AtomicLongFieldUpdater.newUpdater(Space.class, "generation");

    private volatile long generation;
    private final Tables tables;
    private final PageTable pageTable;
    private final int pageShift;

    private final Lock layout = new ReentrantLock();
    private final NavigableMap<Long, Mapping> byFirstPage = new TreeMap<>();
    private final BitSet usedIds = new BitSet();
    private long everMapped;

    /** Replaced, never changed. */
    private volatile @Nullable Mapping[] byId = new Mapping[0];

    private volatile State state = State.OPEN;
    private final AtomicReference<@Nullable Watcher> watcher = new AtomicReference<>();

    public Space(Tables tables, int depth, int pageShift) {
        this.tables = tables;
        this.pageTable = new PageTable(tables, depth, this::advanceGeneration);
        this.pageShift = pageShift;
    }

    public Tables tables() {
        return tables;
    }

    public Entries entries() {
        return tables.entries();
    }

    public PageTable pageTable() {
        return pageTable;
    }

    int pageSize() {
        return 1 << pageShift;
    }

    public long generation() {
        return generation;
    }

    /** Fails every optimistic access that is under way, and has every TLB empty itself. */
    public void advanceGeneration() {
        GENERATION.incrementAndGet(this);
    }

    /** Whoever is to be told of each access, if anybody. */
    public @Nullable Watcher watcher() {
        return watcher.get();
    }

    /**
     * Puts {@code next} in the place of {@code present}, or returns false if that is not the watcher. Being watched takes
     * away the right to the hit path: the watcher is written before the generation, and a TLB reads them the other way
     * round. Otherwise a handle could adopt the new generation and go on unwatched (WatchVersusHitStress).
     */
    public boolean replaceWatcher(@Nullable Watcher present, @Nullable Watcher next) {
        boolean replaced = watcher.compareAndSet(present, next);
        if (replaced) {
            advanceGeneration();
        }
        return replaced;
    }

    /** Places a region in the lowest gap that fits it. Its pages have 2^{@code shift} bytes. */
    public Mapping map(long size, int shift, @Nullable Backing backing) {
        long pages = pagesFor(size, shift);
        layout.lock();
        try {
            requireOpen();
            var mapping = new Mapping(this, usedIds.nextClearBit(0), everMapped, firstFit(pages), shift, size, backing);
            everMapped++;
            byFirstPage.put(mapping.firstPage(), mapping);
            publish(mapping.id(), mapping);
            return mapping;
        } finally {
            layout.unlock();
        }
    }

    /** How many pages a region of {@code size} bytes has; throws if no region can be that size. */
    public long pagesFor(long size, int shift) {
        if (size <= 0) {
            throw new IllegalArgumentException("a region needs a size above 0, not " + size);
        }
        long pages = ((size - 1) >>> shift) + 1;
        if (pages > pageTable.pageLimit()) {
            throw noRoom(pages);
        }
        return pages;
    }

    /** Makes accesses that start from now on fail. For the holder of the region's control lock. */
    public void revoke(Mapping mapping, boolean forGood) {
        checkThread();
        mapping.state = forGood ? Mapping.State.DISCARDED : Mapping.State.REVOKED;
        advanceGeneration();
    }

    /** Undoes a {@link #revoke} that was not for good. */
    public void restore(Mapping mapping) {
        mapping.state = Mapping.State.MAPPED;
    }

    /** Gives up the place and the id of a revoked region that has no page left. */
    public void remove(Mapping mapping) {
        layout.lock();
        try {
            mapping.state = Mapping.State.GONE;
            byFirstPage.remove(mapping.firstPage());
            publish(mapping.id(), null);
        } finally {
            layout.unlock();
        }
    }

    /** The region with this id, for a caller that holds one of its frames. */
    public Mapping mapping(int id) {
        Mapping mapping = findMapping(id);
        if (mapping == null) {
            requireOpen();
        }
        return Objects.requireNonNull(mapping);
    }

    /** The region that has this id now, if any. */
    public @Nullable Mapping findMapping(int id) {
        @Nullable Mapping[] mappings = byId;
        return id < mappings.length ? mappings[id] : null;
    }

    /** In address order. After {@link #beginClose}, the list can only shrink. */
    public List<Mapping> mappings() {
        layout.lock();
        try {
            return List.copyOf(byFirstPage.values());
        } finally {
            layout.unlock();
        }
    }

    /** Revokes everything. One thread at a time may call this, then {@link #cancelClose} or {@link #finishClose}. */
    public void beginClose() {
        checkThread();
        state = State.CLOSING;
        advanceGeneration();
    }

    public void cancelClose() {
        state = State.OPEN;
    }

    public void finishClose() {
        state = State.CLOSED;
    }

    /** Lets go of a closed space's regions, and so of the user's stores, since the space itself may be kept. */
    public void forgetMappings() {
        layout.lock();
        try {
            byFirstPage.clear();
            byId = new Mapping[0];
        } finally {
            layout.unlock();
        }
    }

    public boolean isClosed() {
        return state == State.CLOSED;
    }

    /** Keeps other threads out of a confined pool. A handle meets this when it first fills its TLB, before any hit. */
    public void checkThread() {
        tables.checkThread();
    }

    public void requireOpen() {
        checkThread();
        State now = state;
        if (now != State.OPEN) {
            throw new IllegalStateException(now == State.CLOSED ? "the pool is closed" : "the pool is closing");
        }
    }

    public void requireAccessible(Mapping mapping) {
        if (mapping.space() != this) {
            throw new IllegalArgumentException(mapping + " belongs to another pool");
        }
        requireOpen();
        Mapping.State now = mapping.state;
        if (now != Mapping.State.MAPPED) {
            throw new IllegalStateException(
                    mapping + (now == Mapping.State.REVOKED ? " is being unmapped" : " is unmapped"));
        }
    }

    private long firstFit(long pages) {
        long start = 0;
        for (Mapping next : byFirstPage.values()) {
            if (next.firstPage() - start >= pages) {
                break;
            }
            start = Math.ceilDiv(next.firstPage() + next.pages(), Tables.ENTRIES) * Tables.ENTRIES;
        }
        if (pages > pageTable.pageLimit() - start) {
            throw noRoom(pages);
        }
        return start;
    }

    private IllegalArgumentException noRoom(long pages) {
        return new IllegalArgumentException(
                "the address space of " + pageTable.pageLimit() + " pages has no room for " + pages + " more");
    }

    private void publish(int id, @Nullable Mapping mapping) {
        @Nullable Mapping[] mappings = Arrays.copyOf(byId, Math.max(byId.length, id + 1));
        mappings[id] = mapping;
        usedIds.set(id, mapping != null);
        byId = mappings;
    }
}
