package io.pagelab.space;

import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import io.pagelab.store.Backing;
import io.pagelab.table.Tables;
import java.util.concurrent.atomic.AtomicLong;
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
        /** Its user has closed it, but other mappings of its file still need its pages. */
        HIDDEN,
        GONE
    }

    /** From one leaf's tag to the next: the words in a TLB line, so that a tag needs no scaling to index them. */
    public static final int TAG_STEP = 4;

    /** Shared by all pools, so that one comparison of tags also rules out a region of another. */
    private static final AtomicLong NEXT_TAG = new AtomicLong(Mapping.TAG_BLOCK);

    /** Within such a block, tags follow addresses, so which regions share a TLB line does not depend on other pools. */
    private static final long TAG_BLOCK = 1 << 12;

    private final Space space;
    private final int id;
    private final long serial;
    private final Extent extent;
    private final long firstPage;
    private final int framesPerPage;
    private final long firstTag;
    private final long pages;
    private final long size;
    private final int pageShift;
    private final long wholePageBytes;
    private final @Nullable Backing backing;
    private final SharedFile.@Nullable Window window;
    private final Control control = new Control();

    private volatile State state = State.MAPPED;
    private volatile Areas areas;
    private volatile @Nullable Chain chain;
    private volatile @Nullable SharedFile sharedFile;

    /** The serial of the region that a fork made this one from, or -1. */
    private volatile long origin = -1;

    private volatile @Nullable Object owner;
    private volatile int oomAdjustment;
    private volatile Usage usage = Usage.NORMAL;
    private volatile Volatility volatility = Volatility.NEVER;

    Mapping(
            Space space,
            int id,
            long serial,
            Extent extent,
            int pageShift,
            long size,
            @Nullable Backing backing,
            SharedFile.@Nullable Window window) {
        this.space = space;
        this.id = id;
        this.serial = serial;
        this.extent = extent;
        this.firstPage = extent.firstPage();
        this.framesPerPage = 1 << extent.order();
        this.pageShift = pageShift;
        this.pages = extent.pages();
        this.firstTag = takeTags(firstPage, pages);
        this.wholePageBytes = pageShift == space.pool().pageShift() ? size & -pageSize() : 0;
        this.size = size;
        this.backing = backing;
        this.window = window;
        this.areas = Areas.writable(pages);
    }

    /** Small, and reused after the region is gone. */
    public int id() {
        return id;
    }

    /** How many regions the pool mapped before this one. */
    public long serial() {
        return serial;
    }

    /** Where the region starts in its space, counted in the pool's own pages. */
    public long place() {
        return extent.start();
    }

    /** Above 1 if the region's pages are folios. */
    public int framesPerPage() {
        return framesPerPage;
    }

    /** The page table's number for the region's page 0. */
    public long firstPage() {
        return firstPage;
    }

    /** Names the leaf of {@code page} in a TLB. It is a multiple of {@link #TAG_STEP} above 0, and unlike an address is never reused. */
    public long leafTag(long page) {
        return firstTag + TAG_STEP * (page >>> Tables.INDEX_BITS);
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

    /** In bytes. Those of global regions have the top bit set, as a kernel's do. */
    public long address() {
        return (place() << space.pool().pageShift()) | (space.isGlobal() ? Long.MIN_VALUE : 0);
    }

    /** Null unless the region is a further mapping of a file. */
    public SharedFile.@Nullable Window window() {
        return window;
    }

    /** Whether a fork gives the child a copy of the region's pages, rather than the pages themselves. */
    public boolean isPrivate() {
        return window == null ? backing == null : window.isPrivate();
    }

    /** Null unless the region is the source of other mappings. */
    public @Nullable SharedFile sharedFile() {
        return sharedFile;
    }

    /** Makes a region over a file the source of other mappings. For the thread in control. */
    public SharedFile share() {
        SharedFile file = sharedFile;
        if (file == null) {
            file = new SharedFile(this);
            sharedFile = file;
        }
        return file;
    }

    /** Null until the region takes part in a fork. */
    public @Nullable Chain chain() {
        return chain;
    }

    /** Gives a new region what a fork passes on, before it has a page. For the thread that is forking. */
    public void inheritFrom(Mapping parent) {
        origin = parent.serial;
        areas = parent.areas;
        usage = parent.usage;
        oomAdjustment = parent.oomAdjustment;
        if (isPrivate()) {
            Chain parents = parent.chain;
            if (parents == null) {
                parents = Chain.start(parent);
                parent.chain = parents;
            }
            chain = parents.forkFor(this);
        }
    }

    public boolean isForkedFrom(Mapping parent) {
        return origin == parent.serial && space.pool().equals(parent.space.pool());
    }

    public Areas areas() {
        return areas;
    }

    /** For the thread in control. It applies to accesses that start from now on; see {@link Space}. */
    public void setRights(long from, long to, Rights rights) {
        areas = areas.with(from, to, rights);
        space.invalidate(this, from, to);
    }

    /** Whether no fork keeps a writer out for now. */
    public boolean admitsWriter(boolean holdsPins) {
        Space.Writers writers = space.writers();
        return writers == Space.Writers.ALL || !isPrivate() || (holdsPins && writers == Space.Writers.PIN_HOLDERS);
    }

    public void requireAccessible() {
        space.pool().requireOpen();
        State now = state;
        if (now != State.MAPPED) {
            throw new UnmappedException(this + (now == State.REVOKED ? " is being unmapped" : " is unmapped"));
        }
    }

    /** Throws unless all the pages from {@code from} up to {@code to} have the rights {@code needed}. */
    public void require(Rights needed, long from, long to) {
        Rights least = areas.least(from, to);
        if (least.compareTo(needed) < 0) {
            requireAccessible();
            String which = to - from == 1 ? "page " + from : "one of the pages " + from + " to " + (to - 1);
            throw least == Rights.UNMAPPED
                    ? new UnmappedException(which + " of " + this + " is unmapped")
                    : new ProtectionException(which + " of " + this + " is read-only");
        }
    }

    /** Makes accesses that start from now on fail. For the thread in control. */
    public void revoke(boolean forGood) {
        withdraw(forGood ? State.DISCARDED : State.REVOKED);
    }

    /** Undoes a {@link #revoke} that was not for good. */
    public void restore() {
        state = State.MAPPED;
    }

    /** As {@link #revoke}, for a source whose pages must stay. */
    public void hide() {
        withdraw(State.HIDDEN);
    }

    public boolean isHidden() {
        return state == State.HIDDEN;
    }

    /** Where the region's own pages go. Null if that is swap, as for the copies that a private mapping makes. */
    public @Nullable Backing backing() {
        return backing;
    }

    public Control control() {
        return control;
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

    public Space space() {
        return space;
    }

    /** The same pages under tags, rights and a state of their own. */
    Mapping unrestrictedView() {
        return new Mapping(space, id, serial, extent, pageShift, size, backing, null);
    }

    Extent extent() {
        return extent;
    }

    void stopSharing() {
        sharedFile = null;
    }

    void markGone() {
        state = State.GONE;
        Chain linked = chain;
        if (linked != null) {
            linked.unlink();
        }
    }

    private void withdraw(State next) {
        space.pool().checkThread();
        state = next;
        space.invalidate(this, 0, pages);
    }

    /** Throws rather than wrap, which takes 2^51 regions or 2^70 pages mapped in the life of the JVM. */
    private static long takeTags(long firstPage, long pages) {
        long skipped = TAG_STEP * (firstPage >>> Tables.INDEX_BITS) % TAG_BLOCK;
        long count = Math.ceilDiv(skipped + TAG_STEP * Math.ceilDiv(pages, Tables.ENTRIES), TAG_BLOCK) * TAG_BLOCK;
        return NEXT_TAG.getAndAccumulate(count, Math::addExact) + skipped;
    }

    @Override
    public String toString() {
        if (window != null) {
            return (window.isPrivate() ? "the private" : "the shared") + " mapping of "
                    + window.file().source().backing;
        }
        return backing == null ? "the anonymous region of " + size + " bytes" : "the region over " + backing;
    }
}
