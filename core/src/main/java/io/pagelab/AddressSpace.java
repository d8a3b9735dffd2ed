package io.pagelab;

import io.pagelab.error.OverlapException;
import io.pagelab.error.PageBusyException;
import io.pagelab.error.PoolException;
import io.pagelab.error.QuotaException;
import io.pagelab.pool.Engine;
import io.pagelab.quota.Account;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Tables;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Regions with addresses and a page table of their own, on a pool's frames. Any handle of the pool reaches them. Any
 * thread may call any method.
 *
 * {@snippet :
 * try (AddressSpace snapshot = space.fork()) {
 *     Region before = snapshot.copyOf(region);
 *     handle.putLong(region, 0, 2);
 *     handle.getLong(before, 0); // Still what it was at the fork.
 * }
 * }
 */
public final class AddressSpace implements AutoCloseable {
    private final Engine engine;
    final Space space;

    AddressSpace(Engine engine, Space space) {
        this.engine = engine;
        this.space = space;
    }

    static AddressSpace forkOf(Engine engine, Space parent) {
        Space child = engine.fork(parent);
        child.mappings().forEach(mapping -> Region.of(engine, mapping));
        return new AddressSpace(engine, child);
    }

    /** As {@link PagePool#mapAnonymous(long)}, at the lowest address that has room. */
    public Region mapAnonymous(long size) {
        return mapAnonymous(size, pageSize());
    }

    /** As {@link PagePool#mapAnonymous(long, int)}. */
    public Region mapAnonymous(long size, int pageSize) {
        return Region.of(engine, engine.regions().mapAnonymous(space, Space.ANYWHERE, size, pageSize));
    }

    /**
     * As {@link #mapAnonymous(long)}, at a given address.
     *
     * @param address a multiple of 512 pages, since each region starts a page table of its own
     * @throws OverlapException if another region has any of the addresses, even one that it has unmapped
     */
    public Region mapAnonymousAt(long address, long size) {
        long alignment = (long) pageSize() * Tables.ENTRIES;
        if (address < 0 || address % alignment != 0) {
            throw new IllegalArgumentException(
                    "an address is 0 or a positive multiple of %#x, not %#x".formatted(alignment, address));
        }
        return Region.of(engine, engine.regions().mapAnonymous(space, address / pageSize(), size, pageSize()));
    }

    /**
     * Maps part of a file once more. All of its shared mappings have the same pages, in the same frames. The file stays
     * open until its last mapping is closed.
     *
     * @param file a region from {@link PagePool#mapFile} or {@link PagePool#map}, or a shared mapping of one
     * @param offset in that region, at the start of a page
     * @param size whole pages, or the rest of that region
     */
    public Region mapShared(Region file, long offset, long size) {
        return Region.of(engine, engine.regions().mapAgain(space, file.mapping, offset, size, false));
    }

    /**
     * As {@link #mapShared}, but a write or a pin gives the page a copy of its own, which never reaches the file. Until
     * then the page shows what others write to the file.
     */
    public Region mapPrivate(Region file, long offset, long size) {
        return Region.of(engine, engine.regions().mapAgain(space, file.mapping, offset, size, true));
    }

    /** The open regions, in address order and without the global ones. */
    public List<Region> regions() {
        space.requireOpen();
        return space.mappings().stream()
                .flatMap(mapping -> regionOf(mapping).stream())
                .toList();
    }

    /** The open region, perhaps a {@link PagePool#mapGlobal global} one, whose bytes include {@code address}. */
    public Optional<Region> regionAt(long address) {
        space.requireOpen();
        Space holder = address < 0 ? space.pool().global() : space;
        return regionOf(holder.mappingFrom((address & Long.MAX_VALUE) / pageSize()))
                .filter(region -> address - region.address() < region.size());
    }

    /**
     * The copy of a region that this space got when it was {@link #fork forked} from that region's space.
     *
     * @throws IllegalArgumentException if there is none or it is closed. A fork shares files and global regions rather
     *     than copy them, and {@link #regionAt} finds those.
     */
    public Region copyOf(Region original) {
        space.requireOpen();
        Blueprint.require(
                original.mapping.isPrivate() && !original.mapping.space().isGlobal(),
                "a fork shares " + original + ", so it has no copy; it copies only anonymous and private pages");
        return regionOf(space.mappingFrom(original.mapping.place()))
                .filter(region -> region.mapping.isForkedFrom(original.mapping))
                .orElseThrow(() -> new IllegalArgumentException("this space has no open copy of " + original));
    }

    /**
     * A new space with the same regions at the same addresses, as they are at one moment. No page is copied until either
     * side writes or pins it, except those that are pinned now. Shared mappings of files stay shared, and purgeable
     * regions are left out. Other threads may go on reading; their writes wait until this returns. A write
     * that spans pages is one write for each, so the child may have only its first part.
     *
     * @throws PageBusyException if a page stays pinned for writing
     * @throws IllegalStateException if the calling thread has such a pin itself
     * @throws PoolException if there is no frame for the copy of a pinned page
     */
    public AddressSpace fork() {
        return forkOf(engine, space);
    }

    /**
     * Limits the frames that are charged to this space: those that its faults and copies have filled, whoever else maps
     * them. At the limit a fault evicts one of those, and throws {@link QuotaException} if none can leave. Pages that the
     * space already has are charged now, and evicted down to the limit unless they are pinned or their store fails. A
     * fork starts with the same limit and no charge.
     *
     * @param frames at least 1; {@link Integer#MAX_VALUE} counts without limiting
     */
    public void setQuota(int frames) {
        Blueprint.require(frames >= 1, "a quota is at least 1 frame, not " + frames);
        engine.setQuota(space, frames);
    }

    /** The frames that count against the {@link #setQuota quota}; 0 if there is none. */
    public int chargedFrames() {
        space.requireOpen();
        Account account = space.account();
        return account == null ? 0 : account.charged();
    }

    /**
     * {@link Region#close Closes} every region and frees the page table. If a region cannot be closed, this throws and
     * the space stays open with that region in it. Closing twice does nothing.
     */
    @Override
    public void close() {
        engine.regions().close(space);
    }

    private int pageSize() {
        return 1 << space.pool().pageShift();
    }

    private static Optional<Region> regionOf(@Nullable Mapping mapping) {
        return mapping != null && mapping.isMapped() && mapping.owner() instanceof Region region
                ? Optional.of(region)
                : Optional.empty();
    }
}
