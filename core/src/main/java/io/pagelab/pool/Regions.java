package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.evict.Policies;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.SharedFile;
import io.pagelab.space.Space;
import io.pagelab.space.Spaces;
import io.pagelab.space.Volatility;
import io.pagelab.spi.Store;
import io.pagelab.store.Backing;
import io.pagelab.worker.Worker;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Maps, protects, flushes and unmaps regions. Any thread may call any method; calls on one region take turns. */
public final class Regions {
    private final AccessParts pool;
    private final Spaces spaces;
    private final Unmapper unmapper;

    Regions(AccessParts pool, Policies policies) {
        this.pool = pool;
        this.spaces = pool.spaces();
        this.unmapper = new Unmapper(pool, policies);
    }

    /** With no store, the region is anonymous. */
    public Mapping map(long size, @Nullable Store store) {
        return map(size, spaces.pageShift(), store);
    }

    /** As {@link #map(long, Store)}, with pages of 2^{@code shift} bytes; see {@link #shiftOf}. */
    public Mapping map(long size, int shift, @Nullable Store store) {
        return spaces.home().map(size, shift, store == null ? null : new Backing(store, pool.monitor()));
    }

    /** Throws {@link IllegalArgumentException} unless the pool has frames of {@code pageSize} bytes, or can join some. */
    public int shiftOf(int pageSize) {
        if (pageSize <= 1 << spaces.pageShift()) {
            return pool.frames().topFor(pageSize).pageShift();
        }
        if (Integer.bitCount(pageSize) != 1) {
            throw new IllegalArgumentException("a folio's size is a power of two, not " + pageSize + " bytes");
        }
        int length = pageSize >> spaces.pageShift();
        int room = roomForFolios();
        if (length > room) {
            throw new IllegalArgumentException("a folio of " + pageSize + " bytes needs " + length
                    + " frames, but besides its reserve the pool has only " + room + " in one piece");
        }
        return Integer.numberOfTrailingZeros(pageSize);
    }

    /** Throws {@link IllegalArgumentException} as {@link #shiftOf} does. */
    public Mapping mapAnonymous(long size, int pageSize) {
        return mapAnonymous(spaces.home(), Space.ANYWHERE, size, pageSize);
    }

    /** As {@link #mapAnonymous(long, int)}, at a place in any space. */
    public Mapping mapAnonymous(Space space, long firstPage, long size, int pageSize) {
        return space.map(firstPage, size, shiftOf(pageSize), null, null);
    }

    public Mapping mapPurgeable(long size) {
        return spaces.home().changing(() -> {
            Mapping mapping = map(size, null);
            underControl(mapping, () -> mapping.setVolatility(Volatility.NONVOLATILE));
            return mapping;
        });
    }

    public void flush(Mapping mapping) {
        underControl(mapping, () -> {
            mapping.requireAccessible();
            unmapper.save(mapping);
        });
    }

    /** Flushes every region, even if one fails. */
    public void flushAll() {
        spaces.requireOpen();
        flushAll(spaces::requireOpen);
    }

    /** See {@link Unmapper#unmap(Mapping, boolean)}. */
    public void unmap(Mapping mapping, boolean save) {
        changing(mapping, () -> unmapper.unmap(mapping, save));
    }

    /** Sets the rights of a range of bytes, which must all be mapped unless they are to be unmapped. */
    public void setRights(Mapping mapping, long offset, long length, Rights rights) {
        long from = firstPageOf(mapping, offset, length);
        long to = from + Math.ceilDiv(length, mapping.pageSize());
        changing(mapping, () -> {
            mapping.requireAccessible();
            if (rights == Rights.UNMAPPED) {
                unmapper.unmap(mapping, from, to);
            } else {
                mapping.require(Rights.READ, from, to);
                mapping.setRights(from, to, rights);
            }
        });
    }

    /** Unmaps every region, even if one fails, and closes the space if none did. Closing twice does nothing. */
    public void close(Space space) {
        space.excludingChanges(() -> {
            if (!space.isClosed() && !spaces.isClosed()) {
                forEach(space.mappings(), mapping -> unmapper.unmap(mapping, true));
                space.close();
                new Quotas(pool).close(space);
            }
            return space;
        });
    }

    /** Maps {@code size} bytes of a file once more, from {@code offset} in {@code existing}. */
    public Mapping mapAgain(Space space, Mapping existing, long offset, long size, boolean isPrivate) {
        if (!existing.space().pool().equals(spaces)) {
            throw new IllegalArgumentException(existing + " belongs to another pool");
        }
        if (existing.isPrivate()) {
            throw new IllegalArgumentException(existing + " cannot be mapped again; only a file's own pages can");
        }
        long firstPage = firstPageOf(existing, offset, size);
        return space.changing(() -> {
            existing.control().take();
            try {
                existing.requireAccessible();
                return mapWindow(space, Space.ANYWHERE, existing, firstPage, size, isPrivate);
            } finally {
                existing.control().release();
            }
        });
    }

    /** For a caller that keeps {@code existing} from being unmapped, and changes to {@code space} from being excluded. */
    Mapping mapWindow(Space space, long place, Mapping existing, long firstPage, long size, boolean isPrivate) {
        SharedFile.Window known = existing.window();
        Mapping source = known == null ? existing : known.file().source();
        long inFile = firstPage + (known == null ? 0 : known.firstPage());
        pool.mappers().prepareForAliases();
        source.control().take();
        SharedFile file = source.share();
        try {
            Mapping mapping =
                    space.map(place, size, source.pageShift(), null, new SharedFile.Window(file, inFile, isPrivate));
            file.add(mapping, inFile);
            return mapping;
        } finally {
            file.retireIfUnused();
            source.control().release();
        }
    }

    /** For the thread that is closing the pool, whose own waits the close must not end. */
    void flushAllForClose() {
        flushAll(() -> {});
    }

    void closeAllStores() {
        forEach(spaces.mappings(), mapping -> {
            if (!mapping.isGone()) {
                Unmapper.closeStore(mapping);
            }
        });
    }

    private void flushAll(Runnable whileWaiting) {
        forEach(spaces.mappings(), mapping -> {
            if (mapping.isMapped() || mapping.isHidden()) {
                whileWaiting.run();
                RegionWalk.run(pool, mapping, whileWaiting, RegionWalk::flush);
            }
        });
    }

    private int roomForFolios() {
        Worker ordinary = pool.workers().openForFreeing();
        try {
            return pool.frames().banks().stream()
                    .filter(bank -> !pool.frames().isFar(bank.first()))
                    .mapToInt(bank -> bank.managed() - pool.rules().reserve(bank, ordinary))
                    .max()
                    .orElseThrow();
        } finally {
            pool.workers().retire(ordinary);
        }
    }

    /** A range starts at a page, and ends at one or with its region. */
    private static long firstPageOf(Mapping mapping, long offset, long length) {
        if (offset < 0 || length <= 0 || offset > mapping.size() - length) {
            throw new IndexOutOfBoundsException(
                    length + " bytes at offset " + offset + " are no part of a region of " + mapping.size() + " bytes");
        }
        if (mapping.within(offset) != 0 || (mapping.within(length) != 0 && offset + length != mapping.size())) {
            throw new IllegalArgumentException(
                    length + " bytes at offset " + offset + " are not whole pages of " + mapping.pageSize() + " bytes");
        }
        return offset >>> mapping.pageShift();
    }

    private static void changing(Mapping mapping, Runnable action) {
        mapping.space().changing(() -> {
            underControl(mapping, action);
            return mapping;
        });
    }

    static void underControl(Mapping mapping, Runnable action) {
        mapping.control().take();
        try {
            action.run();
        } finally {
            mapping.control().release();
        }
    }

    /** Acts on each region under its control lock. One that fails must not keep the others from their turn. */
    private static void forEach(List<Mapping> mappings, Consumer<Mapping> action) {
        Throwable first = null;
        for (Mapping mapping : mappings) {
            try {
                underControl(mapping, () -> action.accept(mapping));
            } catch (RuntimeException | Error failure) {
                if (first == null) {
                    first = failure;
                } else if (!first.equals(failure)) {
                    first.addSuppressed(failure);
                }
            }
        }
        if (first instanceof Error error) {
            throw error;
        }
        if (first instanceof RuntimeException failure) {
            throw failure;
        }
    }
}
