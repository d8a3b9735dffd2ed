package io.pagelab.bench.cache;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/** The shipped pool, through its public API. */
public final class PagelabImplementation implements Implementation {
    public static final String NAME = "pagelab";

    /** The store that is measured as a file-backed region, as a peer has it. Any other backs an anonymous region. */
    public static final String FILE_STORE = "file";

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
                .pageSize(CacheSettings.PAGE_SIZE)
                .frames(settings.frames())
                .policy(settings.policy())
                .reclaimer(settings.tuning().reclaimer())
                .store(settings.store())
                .open();
        try {
            return new PoolCache(
                    pool,
                    settings.policy(),
                    settings.store().equals(FILE_STORE)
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
        byte[] noise = new byte[CacheSettings.PAGE_SIZE * 2 / 5];
        try (Handle handle = pool.newHandle()) {
            for (long offset = 0; offset < settings.bytes(); offset += CacheSettings.PAGE_SIZE) {
                random.nextBytes(noise);
                handle.write(region, offset, noise, 0, noise.length);
            }
        }
        return region;
    }

    private record PoolCache(PagePool pool, String policy, Region region) implements Cache {
        @Override
        public Accessor newAccessor() {
            return new HandleAccessor(pool.newHandle(), region);
        }

        @Override
        public long faults() {
            return pool.statistics().faults();
        }

        @Override
        public OptionalLong directReclaims() {
            return OptionalLong.of(pool.statistics().directReclaims());
        }

        @Override
        public void check() {
            PoolStatistics statistics = pool.statistics();
            Plugins.requireOwnVictims(policy, statistics.evictions(), statistics.fallbackEvictions());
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

    private record HandleAccessor(Handle handle, Region region) implements Accessor {
        @Override
        public long read(long address) {
            return handle.getLong(region, address);
        }

        @Override
        public void write(long address, long value) {
            handle.putLong(region, address, value);
        }

        @Override
        public void close() {
            handle.close();
        }
    }
}
