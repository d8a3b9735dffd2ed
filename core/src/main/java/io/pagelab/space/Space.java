package io.pagelab.space;

import io.pagelab.error.OverlapException;
import io.pagelab.quota.Account;
import io.pagelab.shootdown.LastRequest;
import io.pagelab.shootdown.Users;
import io.pagelab.store.Backing;
import io.pagelab.table.Entries;
import io.pagelab.table.PageTable;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An address space: a page table, a range tree of regions, and the generation that tells every TLB when to forget.
 *
 * <p>Taking a right away is two volatile writes: the state, then the generation. An access reads them the other way
 * round, and compares the generation again once it has read or holds its frame. So it either sees the new state or sees
 * the generation move, and nobody need wait for anybody (StaleTlbStress, WriteVersusUnmapStress).
 *
 * <p>Any thread may call any method. No access, fault or eviction takes either lock.
 */
public final class Space {
    /** As a first page: the lowest gap that fits. */
    public static final long ANYWHERE = -1;

    /** Who may write the pages that a fork copies. */
    public enum Writers {
        ALL,
        /** A fork is waiting for a pin, whose holder may need more pages before it lets go. */
        PIN_HOLDERS,
        NONE
    }

    private static final AtomicLongFieldUpdater<Space> GENERATION =
            AtomicLongFieldUpdater.newUpdater(Space.class, "generation");

    private volatile long generation;
    private volatile Writers writers = Writers.ALL;

    private final AtomicInteger waitingWriters = new AtomicInteger();

    private final Spaces pool;
    private final long serial;
    private final boolean isGlobal;
    private final PageTable pageTable;
    private final long pageLimit;
    private final Users users = new Users();
    private final LastRequest lastRequest = new LastRequest();

    /** Shared by whoever changes one region, and exclusive for a fork or a close. It comes before a region's control. */
    private final ReadWriteLock shape = new ReentrantReadWriteLock();

    /** Guards the tree, and is held for no more than that. */
    private final Lock layout = new ReentrantLock();

    private final NavigableMap<Long, Mapping> byPlace = new TreeMap<>();
    private volatile boolean closed;
    private volatile @Nullable Account account;

    Space(Spaces pool, long serial, int depth, boolean isGlobal) {
        this.pool = pool;
        this.serial = serial;
        this.isGlobal = isGlobal;
        this.pageTable = new PageTable(pool.tables(), depth, this::invalidateAll);
        this.pageLimit = Math.min(pageTable.pageLimit(), Long.MAX_VALUE >>> pool.pageShift());
    }

    public Spaces pool() {
        return pool;
    }

    /** Never reused in a pool. */
    public long serial() {
        return serial;
    }

    public boolean isGlobal() {
        return isGlobal;
    }

    public Entries entries() {
        return pool.entries();
    }

    public PageTable pageTable() {
        return pageTable;
    }

    /** Null unless the space has a quota. */
    public @Nullable Account account() {
        return account;
    }

    /** For the thread that excludes changes. */
    public void setAccount(@Nullable Account next) {
        account = next;
    }

    public long generation() {
        return generation;
    }

    /** Fails every optimistic access that is under way, and has every TLB empty its tag. */
    public void advanceGeneration() {
        GENERATION.incrementAndGet(this);
    }

    /** As {@link #advanceGeneration}, and then waits for the shootdown if the pool has any. */
    public void invalidateAll() {
        pool.shootdowns().await(users, GENERATION.incrementAndGet(this));
    }

    /** As {@link #invalidateAll}, but a TLB may keep all except the region's pages from {@code from} up to {@code to}. */
    public void invalidate(Mapping mapping, long from, long to) {
        boolean posted = lastRequest.tryBegin(mapping.leafTag(from), mapping.leafTag(to - 1), to - from);
        long next = GENERATION.incrementAndGet(this);
        if (posted) {
            lastRequest.finish(next);
        }
        pool.shootdowns().await(users, next);
    }

    public Users users() {
        return users;
    }

    public LastRequest lastRequest() {
        return lastRequest;
    }

    Writers writers() {
        return writers;
    }

    /** For a fork. The generation advances both ways, since a TLB remembers a refusal as well (WriteVersusForkStress). */
    public void admit(Writers admitted) {
        writers = admitted;
        if (admitted == Writers.NONE) {
            invalidateAll();
        } else {
            advanceGeneration();
        }
    }

    /** Counts writers that a fork has held back, for the next to let them pass first. No safety rests on it. */
    public void addWaitingWriters(int change) {
        waitingWriters.addAndGet(change);
    }

    public boolean hasWaitingWriters() {
        return waitingWriters.get() > 0;
    }

    /** Runs a change to one region, while no fork or close of the space is under way. */
    public <T> T changing(Supplier<T> change) {
        return holding(shape.readLock(), change);
    }

    /** Runs a fork or a close, while no region is mapped, unmapped or protected. */
    public <T> T excludingChanges(Supplier<T> work) {
        return holding(shape.writeLock(), work);
    }

    /** Places a region in the lowest gap that fits it. Its pages have 2^{@code shift} bytes. */
    public Mapping map(long size, int shift, @Nullable Backing backing) {
        return map(ANYWHERE, size, shift, backing, null);
    }

    /** {@code place} is {@link #ANYWHERE}, or the first of the pool's own pages that a leaf spans. */
    public Mapping map(
            long place, long size, int shift, @Nullable Backing backing, SharedFile.@Nullable Window window) {
        Extent wanted = Extent.of(pagesFor(size, shift), orderOf(shift), pageTable);
        return changing(() -> holding(layout, () -> {
            requireOpen();
            Extent extent = place == ANYWHERE ? firstFit(wanted) : requireFree(wanted.at(place));
            if (extent.pages() << extent.order() > pageLimit - extent.start()) {
                throw noRoom(extent.pages() << extent.order());
            }
            Mapping mapping =
                    pool.register((id, number) -> new Mapping(this, id, number, extent, shift, size, backing, window));
            byPlace.put(extent.start(), mapping);
            return mapping;
        }));
    }

    /** How many pages a region of {@code size} bytes has; throws if no region can be that size. */
    public long pagesFor(long size, int shift) {
        if (size <= 0) {
            throw new IllegalArgumentException("a region needs a size above 0, not " + size);
        }
        long pages = ((size - 1) >>> shift) + 1;
        if (pages << orderOf(shift) > pageLimit) {
            throw noRoom(pages << orderOf(shift));
        }
        return pages;
    }

    /** Gives up the place and the id of a revoked region that has no page left. */
    public void remove(Mapping mapping) {
        mapping.markGone();
        holding(layout, () -> byPlace.remove(mapping.place(), mapping));
        pool.unregister(mapping);
    }

    /** In address order. */
    public List<Mapping> mappings() {
        return holding(layout, () -> List.copyOf(byPlace.values()));
    }

    /** The last region that starts at or before {@code page}, if any. */
    public @Nullable Mapping mappingFrom(long page) {
        layout.lock();
        try {
            Map.Entry<Long, Mapping> before = byPlace.floorEntry(page);
            return before == null ? null : before.getValue();
        } finally {
            layout.unlock();
        }
    }

    /** For the thread that excludes changes, once no region is left. */
    public void close() {
        closed = true;
        pageTable.close();
        pool.remove(this);
    }

    public boolean isClosed() {
        return closed;
    }

    public void requireOpen() {
        pool.requireOpen();
        if (closed) {
            throw new IllegalStateException("the address space is closed");
        }
    }

    void forgetMappings() {
        layout.lock();
        try {
            byPlace.clear();
        } finally {
            layout.unlock();
        }
    }

    private int orderOf(int shift) {
        return Math.max(0, shift - pool.pageShift());
    }

    private Extent firstFit(Extent wanted) {
        Extent extent = wanted;
        for (Mapping next : byPlace.values()) {
            if (next.place() >= extent.end()) {
                break;
            }
            extent = wanted.atOrAfter(next.extent().end());
        }
        return extent;
    }

    private Extent requireFree(Extent wanted) {
        Mapping before = mappingFrom(wanted.end() - 1);
        if (before != null && before.extent().end() > wanted.start()) {
            throw new OverlapException("cannot map at %#x: it would overlap %s, at %#x"
                    .formatted(wanted.start() << pool.pageShift(), before, before.address()));
        }
        return wanted;
    }

    private IllegalArgumentException noRoom(long pages) {
        return new IllegalArgumentException(
                "the address space of " + pageLimit + " pages has no room for " + pages + " more");
    }

    private static <T> T holding(Lock lock, Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
