package io.pagelab;

import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import io.pagelab.error.UnmappedException;
import io.pagelab.pool.Engine;
import io.pagelab.pressure.Footprint;
import io.pagelab.space.Areas;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.Usage;
import java.util.List;

/** A range of bytes in a pool, anonymous or over a file, read and written through handles. Any thread may call any method. */
public final class Region implements AutoCloseable {
    private final Engine engine;
    final Mapping mapping;

    private Region(Engine engine, Mapping mapping) {
        this.engine = engine;
        this.mapping = mapping;
    }

    static Region of(Engine engine, Mapping mapping) {
        var region = new Region(engine, mapping);
        mapping.setOwner(region);
        return region;
    }

    /** The size in bytes, which never changes. */
    public long size() {
        return mapping.size();
    }

    /** Where the region starts in its {@link AddressSpace}, and so where a fork of that has its copy. */
    public long address() {
        return mapping.address();
    }

    /** What is mapped, in order. {@link #protect} and {@link #unmap} split areas, and neighbours that agree merge. */
    public List<Area> areas() {
        mapping.requireAccessible();
        return mapping.areas().list().stream()
                .filter(area -> area.rights() != Rights.UNMAPPED)
                .map(this::inBytes)
                .toList();
    }

    /**
     * Sets the protection of whole pages, for accesses that start once this has returned. It waits for no pin: a page
     * that is pinned for writing stays writable through that pin.
     *
     * @throws UnmappedException if any of the pages is unmapped; nothing has changed then
     */
    public void protect(long offset, long size, Protection protection) {
        Rights rights = switch (protection) {
            case READ_ONLY -> Rights.READ;
            case READ_WRITE -> Rights.WRITE;
        };
        engine.regions().setRights(mapping, offset, size, rights);
    }

    /**
     * Makes a hole of whole pages for good, and frees their frames and swap slots. What was written to a file still
     * reaches it. The addresses stay the region's until it is closed.
     *
     * @throws PageBusyException if a page stays pinned. The hole is there all the same, and calling this again frees it.
     */
    public void unmap(long offset, long size) {
        engine.regions().setRights(mapping, offset, size, Rights.UNMAPPED);
    }

    /** The bytes in a page: the pool's, unless the region was mapped with another. Pins and protection go by such pages. */
    public int pageSize() {
        return mapping.pageSize();
    }

    /** How many pages there are; the last may be short. */
    public long pages() {
        return mapping.pages();
    }

    /**
     * Makes the region more or less likely to be the one that {@link PoolBuilder#onOutOfMemory} offers, as Linux's
     * {@code oom_score_adj} does.
     *
     * @param thousandths of all resident and swapped pages, added to its own; from -1000, which exempts it, to 1000
     */
    public void adjustOomScore(int thousandths) {
        if (thousandths < -Footprint.MAX_ADJUSTMENT || thousandths > Footprint.MAX_ADJUSTMENT) {
            throw new IllegalArgumentException("an adjustment is from -1000 to 1000, not " + thousandths);
        }
        mapping.setOomAdjustment(thousandths);
    }

    /** Says what the region's pages are worth keeping, both those that are resident and those to come. */
    public void advise(Advice advice) {
        Usage usage = switch (advice) {
            case NORMAL -> Usage.NORMAL;
            case SECLUDED -> Usage.SECLUDED;
            case DONATED -> Usage.DONATED;
            case BACKGROUND -> Usage.BACKGROUND;
        };
        engine.hints().advise(mapping, usage);
    }

    /**
     * Lets the {@code xnu} reclaimer throw the region's contents away when frames run short; other reclaimers keep them.
     * Until {@link #makeNonvolatile}, any page may turn to zeros, unless it is pinned.
     *
     * @throws UnsupportedOperationException unless the region is {@link PagePool#mapPurgeable purgeable}
     */
    public void makeVolatile() {
        engine.hints().makeVolatile(mapping);
    }

    /**
     * Takes a volatile region back.
     *
     * @return true if all of its contents survived; false if it was purged, and then all of it reads as zeros
     * @throws UnsupportedOperationException unless the region is {@link PagePool#mapPurgeable purgeable}
     * @throws PageBusyException if it was purged and a page stays pinned; the region then stays volatile
     */
    public boolean makeNonvolatile() {
        return engine.hints().makeNonvolatile(mapping);
    }

    /**
     * Returns once every write that completed before the call is durable. An anonymous region has nothing to flush.
     *
     * @throws StoreException if a write or the sync fails. The pages stay dirty, so a later flush can succeed; unless
     *     the failed sync may have dropped pages that were already evicted, which every later flush then reports.
     * @throws PageBusyException if a page stays pinned for writing
     */
    public void flush() {
        engine.regions().flush(mapping);
    }

    /**
     * Waits for the region's pins, flushes it and unmaps it, which frees its frames, swap slots and page tables. Any
     * access that starts afterwards throws {@link UnmappedException}. Closing twice does nothing.
     * Accesses fail from the start of this call, even if it then fails itself. Of the mappings of one file, only the
     * last waits for read pins on the file's pages.
     *
     * @throws StoreException if a page cannot be saved, and the region then stays mapped; or if the store fails to close
     * @throws PageBusyException if a page stays pinned; the region then stays mapped
     */
    @Override
    public void close() {
        engine.regions().unmap(mapping, true);
    }

    /**
     * As {@link #close}, but without the flush: the file may or may not have the writes since the last one.
     *
     * @throws PageBusyException if a page stays pinned. The region is out of use all the same, and no longer keeps the
     *     pool from closing; calling this again frees its memory.
     */
    public void discard() {
        engine.regions().unmap(mapping, false);
    }

    /** Names the file or the store, as error messages do. The wording may change. */
    @Override
    public String toString() {
        return mapping.toString();
    }

    private Area inBytes(Areas.Area area) {
        long offset = area.from() << mapping.pageShift();
        long end = area.to() == pages() ? size() : area.to() << mapping.pageShift();
        return new Area(
                offset, end - offset, area.rights() == Rights.WRITE ? Protection.READ_WRITE : Protection.READ_ONLY);
    }
}
