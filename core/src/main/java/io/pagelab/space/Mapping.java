package io.pagelab.space;

import io.pagelab.memory.Patience;
import io.pagelab.store.Backing;
import io.pagelab.table.Tables;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A region's place in its {@link Space}. It starts at a leaf boundary, so a leaf table serves one region and a page's
 * index in its leaf follows from its index in the region. Any thread may call any method.
 */
public final class Mapping {
    enum State {
        MAPPED,
        /** An unmap is under way, and may still fail. */
        REVOKED,
        /** A discard has begun. Even if it fails, the region is never used or flushed again. */
        DISCARDED,
        GONE
    }

    /** Shared by all pools, so that one comparison of tags also rules out a region of another. */
    private static final AtomicLong NEXT_TAG = new AtomicLong(Mapping.TAG_BLOCK);

    /** Within such a block, tags follow addresses, so which regions share a TLB line does not depend on other pools. */
    private static final long TAG_BLOCK = 1 << 12;

    /** Enough for a pageout scan to come back from its pause. */
    private static final long HOLD_OFF_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private final Space space;
    private final int id;
    private final long serial;
    private final long firstPage;
    private final long firstTag;
    private final long pages;
    private final long size;
    private final int pageShift;
    private final long wholePageBytes;
    private final @Nullable Backing backing;
    private final Lock control = new ReentrantLock();

    volatile State state = State.MAPPED;

    private volatile @Nullable Object owner;
    private volatile int oomAdjustment;
    private volatile Usage usage = Usage.NORMAL;
    private volatile Volatility volatility = Volatility.NEVER;
    private volatile boolean wantedByScan;

    Mapping(Space space, int id, long serial, long firstPage, int pageShift, long size, @Nullable Backing backing) {
        this.space = space;
        this.id = id;
        this.serial = serial;
        this.firstPage = firstPage;
        this.pageShift = pageShift;
        this.pages = space.pagesFor(size, pageShift);
        this.firstTag = takeTags(firstPage, pages);
        this.wholePageBytes = pageSize() == space.pageSize() ? size & -pageSize() : 0;
        this.size = size;
        this.backing = backing;
    }

    /** Small, and reused after the region is gone. */
    public int id() {
        return id;
    }

    /** How many regions the space mapped before this one. */
    public long serial() {
        return serial;
    }

    /** The number in the space of the region's page 0. */
    public long firstPage() {
        return firstPage;
    }

    /** Names the leaf of {@code page} in a TLB. It is even and above 0, and unlike an address is never reused. */
    public long leafTag(long page) {
        return firstTag + 2 * (page >>> Tables.INDEX_BITS);
    }

    public long pages() {
        return pages;
    }

    /** In bytes. */
    public long size() {
        return size;
    }

    public int pageShift() {
        return pageShift;
    }

    public int pageSize() {
        return 1 << pageShift;
    }

    /** The place within its page of an offset in the region. */
    public int within(long offset) {
        return (int) offset & (pageSize() - 1);
    }

    /** Whether {@code offset} is in a page of the pool's own size that lies wholly inside the region. */
    public boolean hasWholePageAt(long offset) {
        return Long.compareUnsigned(offset, wholePageBytes) < 0;
    }

    /** Null for an anonymous region. */
    public @Nullable Backing backing() {
        return backing;
    }

    /**
     * Control serialises flush, unmap, close, advice and purging of this region. No access, fault or eviction waits for
     * it. A pageout scan that wants it gets a moment to go first.
     */
    public void takeControl() {
        var patience = new Patience(HOLD_OFF_NANOS);
        boolean patient = true;
        while (wantedByScan && patient) {
            patient = patience.giveWay();
        }
        control.lock();
    }

    /** For a pageout scan, which holds its queues and so must not wait. */
    public boolean tryTakeControl() {
        return control.tryLock();
    }

    public void releaseControl() {
        control.unlock();
    }

    public boolean isWantedByScan() {
        return wantedByScan;
    }

    public void setWantedByScan(boolean wanted) {
        this.wantedByScan = wanted;
    }

    public Usage usage() {
        return usage;
    }

    /** For the thread in control. */
    public void setUsage(Usage usage) {
        this.usage = usage;
    }

    public Volatility volatility() {
        return volatility;
    }

    /** For the thread in control. */
    public void setVolatility(Volatility volatility) {
        this.volatility = volatility;
    }

    /** What stands for the region in the user's hands, once something does. */
    public @Nullable Object owner() {
        return owner;
    }

    public void setOwner(Object owner) {
        this.owner = owner;
    }

    /** Thousandths of the pool that count for or against the region when memory runs out. */
    public int oomAdjustment() {
        return oomAdjustment;
    }

    public void setOomAdjustment(int thousandths) {
        this.oomAdjustment = thousandths;
    }

    public boolean isMapped() {
        return state == State.MAPPED;
    }

    /** Whether nothing will read or save the region's pages again. */
    public boolean isDiscarded() {
        return state == State.DISCARDED;
    }

    public boolean isGone() {
        return state == State.GONE;
    }

    Space space() {
        return space;
    }

    /** Throws rather than wrap, which takes 2^51 regions or 2^71 pages mapped in the life of the JVM. */
    private static long takeTags(long firstPage, long pages) {
        long skipped = 2 * (firstPage >>> Tables.INDEX_BITS) % TAG_BLOCK;
        long count = Math.ceilDiv(skipped + 2 * Math.ceilDiv(pages, Tables.ENTRIES), TAG_BLOCK) * TAG_BLOCK;
        return NEXT_TAG.getAndAccumulate(count, Math::addExact) + skipped;
    }

    @Override
    public String toString() {
        return backing == null ? "the anonymous region of " + size + " bytes" : "the region over " + backing;
    }
}
