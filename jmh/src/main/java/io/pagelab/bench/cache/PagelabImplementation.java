package io.pagelab.bench.cache;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;

/** The shipped pool at its default settings, through its public API. */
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
        PagePool pool = PagePool.builder()
                .pageSize(CacheSettings.PAGE_SIZE)
                .frames(settings.frames())
                .policy(settings.policy())
                .store(settings.store())
                .swapDirectory(settings.folder())
                .open();
        try {
            return new PoolCache(
                    pool,
                    settings.policy(),
                    settings.store().equals(FILE_STORE)
                            ? pool.mapFile(settings.createDataFile())
                            : pool.mapAnonymous(settings.bytes()));
        } catch (IOException | RuntimeException e) {
            pool.close();
            throw e;
        }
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
