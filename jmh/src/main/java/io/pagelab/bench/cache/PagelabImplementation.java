package io.pagelab.bench.cache;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;

/** The shipped pool, through its public API. */
public final class PagelabImplementation implements Implementation {
    public static final String NAME = "pagelab";

    public static final String FILE_STORE = "file";
    public static final String MAPPED_STORE = "mapped";

    /** These are measured under a file-backed region, as a peer has it. Any other backs an anonymous region. */
    private static final Set<String> STORES_OF_FILES = Set.of(FILE_STORE, MAPPED_STORE);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Cache open(CacheSettings settings) throws IOException {
        PoolBuilder builder = PagePool.builder().swapDirectory(settings.folder());
        PagePool pool = settings.tuning()
                .config()
                .applyTo(builder)
                .pageSize(PAGE_SIZE)
                .frames(settings.frames())
                .policy(settings.policy())
                .reclaimer(settings.tuning().reclaimer())
                .store(settings.store())
                .open();
        try {
            return new PoolCache(
                    pool,
                    settings.policy(),
                    STORES_OF_FILES.contains(settings.store())
                            ? pool.mapFile(settings.createDataFile())
                            : mapAnonymous(pool, settings));
        } catch (IOException | RuntimeException e) {
            pool.close();
            throw e;
        }
    }

    /** A benchmark uses one word of a page. With this much noise, a compressor fits two in a frame and not hundreds. */
    private static Region mapAnonymous(PagePool pool, CacheSettings settings) {
        Region region = pool.mapAnonymous(settings.bytes());
        var random = new SplittableRandom(1);
        byte[] noise = new byte[PAGE_SIZE * 2 / 5];
        try (Handle handle = pool.newHandle()) {
            for (long offset = 0; offset < settings.bytes(); offset += PAGE_SIZE) {
                random.nextBytes(noise);
                handle.write(region, offset, noise, 0, noise.length);
            }
        }
        return region;
    }

    private record PoolCache(PagePool pool, String policy, Region region) implements Cache {
        @Override
        public Accessor newAccessor() {
            return new HandleAccessor(pool.newHandle(), region, CacheSettings.newPageBuffer());
        }

        @Override
        public long faults() {
            PoolStatistics statistics = pool.statistics();
            return statistics.faults() + statistics.readAheads();
        }

        @Override
        public OptionalLong directReclaims() {
            return OptionalLong.of(pool.statistics().directReclaims());
        }

        @Override
        public void check() {
            PoolStatistics statistics = pool.statistics();
            Plugins.requireOwnVictims(policy, Plugins.victimsSought(statistics), statistics.fallbackEvictions());
            if (statistics.failedWrites() > 0) {
                throw new IllegalStateException("the store refused " + statistics.failedWrites() + " of its writes");
            }
        }

        @Override
        public void close() {
            region.discard();
            pool.close();
        }
    }

    private record HandleAccessor(Handle handle, Region region, MemorySegment buffer) implements Accessor {
        @Override
        public long read(long address) {
            return handle.getLong(region, address);
        }

        @Override
        public void write(long address, long value) {
            handle.putLong(region, address, value);
        }

        @Override
        public long copyPage(long address) {
            handle.read(region, address & -PAGE_SIZE, buffer);
            return buffer.get(JAVA_LONG, CacheSettings.offsetInPage(address));
        }

        @Override
        public long readPinned(long address) {
            try (PinnedPage page = handle.pinForReading(region, address / PAGE_SIZE)) {
                return page.segment().get(JAVA_LONG, CacheSettings.offsetInPage(address));
            }
        }

        @Override
        public void close() {
            handle.close();
        }
    }
}
