package io.pagelab;

import io.pagelab.access.Accessor;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import io.pagelab.pool.Engine;
import io.pagelab.record.Recorder;
import io.pagelab.space.Space;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.Store;
import io.pagelab.store.Failures;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import io.pagelab.zone.Kind;
import io.pagelab.zone.Resizer;
import io.pagelab.zone.Zones;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Off-heap frames that cache the pages of any number of {@link Region regions}. Threads reach the
 * pages through {@link Handle handles}. Any thread may call any method.
 *
 * {@snippet :
 * try (PagePool pool = PagePool.builder().memory(64 << 20).open();
 *         Region file = pool.mapFile(Path.of("data.pages"), 1L << 30);
 *         Handle handle = pool.newHandle()) {
 *     handle.putLong(file, 4096, 42);
 *     file.flush();
 * }
 * }
 */
public final class PagePool implements AutoCloseable {
    final Engine engine;
    private final boolean stepped;
    private final FileAccess fileAccess;

    PagePool(Engine engine, boolean stepped, FileAccess fileAccess) {
        this.engine = engine;
        this.stepped = stepped;
        this.fileAccess = fileAccess;
    }

    /** The settings of a new pool, of which only the size must be given. */
    public static PoolBuilder builder() {
        return new PoolBuilder();
    }

    /**
     * The names that {@link PoolBuilder#policy(String)} accepts: the built-in ones, then each {@link PolicyProvider}'s.
     *
     * @throws java.util.ServiceConfigurationError if a provider cannot be loaded, or its name is unfit or taken
     */
    public static List<String> policies() {
        return Providers.POLICIES.names();
    }

    /** The names that {@link PoolBuilder#reclaimer(String)} accepts. */
    public static List<String> reclaimers() {
        return Catalog.RECLAIMERS;
    }

    /** The names that {@link PoolBuilder#store(String)} accepts, found as the {@link #policies} are. */
    public static List<String> stores() {
        return Providers.STORES.names();
    }

    /** The present size of the pool, in all tiers, classes and zones together. */
    public int frames() {
        return engine.parts().frames().managed();
    }

    /**
     * Grows or shrinks the pool while it is in use, up to the setting {@code maxMemory}. Shrinking evicts what the policy
     * values least, moves other pages out of the sections that go, and gives their memory back to the system. It passes
     * over sections with a pinned page. If this throws, the pool has its old size and every page its contents.
     *
     * @throws IllegalStateException if {@code maxMemory} is not set
     * @throws IllegalArgumentException if the pool cannot have that size, or the machine lacks the memory
     * @throws PageBusyException if pins keep too many sections for the latch limit
     * @throws OutOfFramesException if dirty pages must leave and swap is full
     * @throws StoreException if dirty pages must leave and their store fails
     */
    public void resize(int frames) {
        engine.parts().spaces().requireOpen();
        Resizer.of(engine.parts().rules()).resize(frames, engine.parts().latchLimit());
    }

    /** The bytes in a frame, and in a page of each region that does not ask for another size. */
    public int pageSize() {
        return engine.parts().frames().home().bytes().pageSize();
    }

    /**
     * The level that the reclaimer watches: the free frames of the top tier, or first zone, that no handle holds in
     * its batch. Unlike {@link #statistics}, it costs one read.
     */
    public int freeListSize() {
        return engine.parts().frames().home().freeList().size();
    }

    /** The levels of {@link #freeListSize} at which a built-in reclaimer acts, by the key that sets each. */
    public Map<String, Integer> watermarks() {
        return engine.watermarks();
    }

    /** A new handle, which belongs to the first thread that uses it. */
    public Handle newHandle() {
        return new Handle(engine.newAccessor());
    }

    /** As {@link #newHandle()}, with a standing of its own under the {@code xnu} reclaimer. */
    public Handle newHandle(HandleOption... options) {
        List<HandleOption> chosen = List.of(options);
        Accessor accessor = engine.newAccessor();
        accessor.worker()
                .setStanding(chosen.contains(HandleOption.PRIVILEGED), chosen.contains(HandleOption.REAL_TIME));
        return new Handle(accessor);
    }

    /**
     * As {@link #newHandle()}, whose faults prefer the memory of one node. They take {@code kind} or what it falls back
     * to, from that node and then from the others. Other handles have node 0 and {@link ZoneKind#MOVABLE}. A page that
     * is already resident stays where it is.
     *
     * @throws IllegalArgumentException if the pool has no such node, or no zone that would do
     */
    public Handle newHandleOn(int node, ZoneKind kind) {
        int placement = Zones.placement(engine.parts().rules(), node, Kind.valueOf(kind.name()));
        Accessor accessor = engine.newAccessor();
        accessor.worker().setPlacement(placement);
        return new Handle(accessor);
    }

    /** Maps {@code size} bytes of zeros. They cost nothing until touched, and go to swap when evicted. */
    public Region mapAnonymous(long size) {
        return Region.of(engine, engine.regions().map(size, null));
    }

    /**
     * As {@link #mapAnonymous(long)}, with pages of another size. Larger ones are <em>folios</em>: a power of two up to
     * 1 GiB, in neighbouring frames that are loaded, pinned, copied and evicted together. Smaller ones live in one of the
     * {@code cachelib} reclaimer's allocation classes.
     *
     * @throws IllegalArgumentException if the pool cannot hold a page of {@code pageSize} bytes
     */
    public Region mapAnonymous(long size, int pageSize) {
        return Region.of(engine, engine.regions().mapAnonymous(size, pageSize));
    }

    /** As {@link #mapAnonymous(long)}, for data that can be rebuilt; see {@link Region#makeVolatile}. */
    public Region mapPurgeable(long size) {
        return Region.of(engine, engine.regions().mapPurgeable(size));
    }

    /**
     * Maps the whole of an existing file.
     *
     * @throws StoreException if the file is missing, empty, not writable or already mapped
     */
    public Region mapFile(Path file) {
        try {
            long size = Files.size(file);
            if (size == 0) {
                throw new IOException("it is empty; give the size that it should have");
            }
            return mapFile(file, size);
        } catch (IOException failure) {
            throw Failures.cannot("map the file " + file, failure);
        }
    }

    /**
     * Maps the first {@code size} bytes of a file, creating it or lengthening it with zeros as needed. The file holds
     * the region's bytes and nothing else. A region keeps its size, so see {@link #mapGrowingFile} for data that grows.
     *
     * @throws StoreException if the file cannot be opened for writing or is already mapped
     */
    public Region mapFile(Path file, long size) {
        return mapFile(file, size, pageSize());
    }

    /**
     * As {@link #mapFile(Path, long)}, in {@link #mapAnonymous(long, int) folios} that are read and written whole. The file
     * is the same whatever their size.
     *
     * @throws IllegalArgumentException if {@code pageSize} is below the pool's, or the pool cannot hold such a folio
     */
    public Region mapFile(Path file, long size, int pageSize) {
        return mapFile(file, size, pageSize, () -> FileStore.open(file, size, pageSize, fileAccess));
    }

    /**
     * Maps the first {@code maxSize} bytes of a file that need not have them yet, creating it if it is missing. Bytes
     * beyond its end read as zeros, and it grows as pages are written back. So a generous size costs nothing, on the
     * disk or in memory. The file is reached by system calls, whatever the pool's store.
     *
     * @throws StoreException if the file cannot be opened for writing or is already mapped
     */
    public Region mapGrowingFile(Path file, long maxSize) {
        return mapFile(file, maxSize, pageSize(), () -> FileStore.openGrowing(file, maxSize, pageSize()));
    }

    /**
     * Maps {@code size} bytes whose pages live in {@code store}, which is then closed with the region. The store is asked
     * for a page at its first use too, so it must answer for pages that were never written.
     */
    public Region map(Store store, long size) {
        return Region.of(engine, engine.regions().map(size, Objects.requireNonNull(store, "store")));
    }

    /** As {@link #mapAnonymous(long)}, at one address in every {@link AddressSpace}. A fork shares it and copies nothing. */
    public Region mapGlobal(long size) {
        Space global = engine.parts().spaces().global();
        return Region.of(engine, engine.regions().mapAnonymous(global, Space.ANYWHERE, size, pageSize()));
    }

    /** An empty address space. It closes with the pool, if not before. */
    public AddressSpace newSpace() {
        return new AddressSpace(engine, engine.parts().spaces().newSpace());
    }

    /** {@link AddressSpace#fork Forks} the space in which this class's own methods map their regions. */
    public AddressSpace fork() {
        return AddressSpace.forkOf(engine, engine.parts().spaces().home());
    }

    /** {@link Region#flush Flushes} every region. */
    public void flush() {
        engine.regions().flushAll();
    }

    /**
     * Writes every access from now on to a new file, as a trace for {@code pagelab replay}, until the recording or the
     * pool is closed. A name that ends in {@code .gz} is compressed. Hits pay nothing for this while it is off.
     *
     * @throws StoreException if the file exists or cannot be created
     * @throws IllegalStateException if the pool is already being recorded
     */
    public Recording record(Path file) {
        return new Recording(Recorder.start(engine.parts().spaces(), file, pageSize(), engine.view()::nanoTime));
    }

    /** The pool's counts and levels as they are now. It sums over all handles, so keep it off hot paths. */
    public PoolStatistics statistics() {
        return new PoolStatistics(engine);
    }

    /**
     * Runs the reclaimer until it has nothing to do at its clock's present time.
     *
     * @throws IllegalStateException unless the pool is {@link PoolBuilder#steppedBy stepped}
     */
    public void stepReclaimer() {
        if (!stepped) {
            throw new IllegalStateException("this pool runs its own reclaimer; build it with steppedBy to step it");
        }
        engine.parts().spaces().requireOpen();
        engine.daemons().runDue();
    }

    /**
     * Audits every frame, swap slot, page table and pin. It is for tests: no other thread may use the pool meanwhile.
     *
     * @throws IllegalStateException naming the invariant that is broken
     */
    public void checkInvariants() {
        engine.checkInvariants();
    }

    /**
     * Flushes every region, ends every wait and any recording, and frees the memory. From then on all use throws
     * {@link IllegalStateException}, even of a pin's segment. Closing twice does nothing.
     *
     * <p>If a page cannot be saved, this throws and the pool stays open with the page in it. Mend the cause and close
     * again, or {@link Region#discard} the region first. Other threads' accesses fail while it tries.
     *
     * @throws StoreException if a write or sync fails
     * @throws PageBusyException if a page of a file stays pinned for writing
     */
    @Override
    public void close() {
        try {
            engine.close();
        } finally {
            Recorder.stopIfClosed(engine.parts().spaces());
        }
    }

    private Region mapFile(Path file, long size, int pageSize, FileOpener opener) {
        engine.parts().spaces().requireOpen();
        Blueprint.require(
                pageSize >= pageSize(),
                "a file's pages have at least the pool's " + pageSize() + " bytes, not " + pageSize);
        int shift = engine.regions().shiftOf(pageSize);
        engine.parts().spaces().home().pagesFor(size, shift); // Refuses an impossible size before the file is touched.
        try {
            FileStore store = opener.open();
            try {
                return Region.of(engine, engine.regions().map(size, shift, store));
            } catch (RuntimeException failure) {
                store.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw Failures.cannot("map the file " + file, failure);
        }
    }

    private interface FileOpener {
        FileStore open() throws IOException;
    }
}
