package io.pagelab.cachelib;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** A stepped pool with one region. With 2000 frames, each tier has 1000, and its levels are 20, 40 and 50. */
final class Rig {
    final PagePool pool;
    final Region region;
    final Handle handle;

    private final AtomicLong now = new AtomicLong();

    Rig(Pools pools, PoolBuilder builder) {
        pool = pools.open(builder.steppedBy(now::get));
        region = pool.mapAnonymous(100_000L * pool.pageSize());
        handle = pool.newHandle();
        pool.stepReclaimer();
    }

    /** Each setting is a key without its family, an equals sign and a value. */
    static PoolBuilder cachelib(int frames, String... settings) {
        PoolBuilder builder = exact(frames).reclaimer("cachelib").policy("cachelib-lru");
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            builder.set("cachelib." + parts[0], parts[1]);
        }
        return builder;
    }

    Rig read(int from, int to) {
        Pools.faultsReading(pool, handle, region, from, to);
        return this;
    }

    /** Maps a region of one class and touches all of it. */
    Region fill(int pages, int pageSize) {
        Region filled = pool.mapAnonymous((long) pages * pageSize, pageSize);
        for (long page = 0; page < pages; page++) {
            handle.getLong(filled, page * pageSize);
        }
        return filled;
    }

    Rig step() {
        pool.stepReclaimer();
        return this;
    }

    Rig after(Duration time) {
        now.addAndGet(time.toNanos());
        return step();
    }

    Rig afterMillis(long millis) {
        return after(Duration.ofMillis(millis));
    }

    /** Lets every periodic run happen. */
    Rig settle() {
        for (int i = 0; i < 50; i++) {
            afterMillis(10);
        }
        return this;
    }

    /** Reads the pages, and says how many were in a lower tier. */
    long lowerAmong(int from, int to) {
        long before = statistics().lowerTierHits();
        return read(from, to).statistics().lowerTierHits() - before;
    }

    long faultsAmong(int from, int to) {
        return Pools.faultsReading(pool, handle, region, from, to);
    }

    long free(int tier) {
        return free(tier, PAGE);
    }

    long free(int tier, int pageSize) {
        return counter("tier" + tier + ".size" + pageSize + ".free");
    }

    long counter(String name) {
        return statistics().reclaimerCounters().get(name);
    }

    PoolStatistics statistics() {
        return pool.statistics();
    }
}
