package io.pagelab.hunt.contract;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A small pool that uses every frame and evicts only when it must, and a handle of it. For one thread. */
record Rig(PagePool pool, Handle handle, Trial trial) {
    static final int PAGE = 256;
    static final long REGION = 2000L * PAGE;

    /** Opens a pool for {@code use}, and audits it afterwards. */
    static void with(Trial trial, int frames, UnaryOperator<PoolBuilder> design, Consumer<Rig> use) {
        trial.begin("frames", frames);
        PoolBuilder builder = PagePool.builder()
                .frames(frames)
                .pageSize(PAGE)
                .reclaimer("demand")
                .store("memory")
                .stallLimit(Duration.ofSeconds(20));
        try (PagePool pool = design.apply(builder).open()) {
            use.accept(new Rig(pool, pool.newHandle(), trial));
            pool.checkInvariants();
        }
    }

    Region anonymous() {
        return pool.mapAnonymous(REGION);
    }

    Region on(HeapDisk disk) {
        return pool.map(disk, REGION);
    }

    long read(Region region, long page) {
        trial.step("read", page);
        return handle.getLong(region, page * PAGE);
    }

    /** Writes to each page a value that tells which it is. */
    void stamp(Region region, long from, long to) {
        for (long page = from; page < to; page++) {
            trial.step("write", page);
            handle.putLong(region, page * PAGE, stampOf(page));
        }
    }

    void requireStamps(Region region, long from, long to) {
        for (long page = from; page < to; page++) {
            trial.require(read(region, page) == stampOf(page), "page " + page + " does not hold what was written");
        }
    }

    List<PinnedPage> pin(Region region, IntStream pages) {
        return pages.mapToObj(page -> {
                    trial.step("pin", page);
                    return handle.pinForReading(region, page);
                })
                .toList();
    }

    /** Reads each page once, and returns how many of the reads faulted. */
    long faultsReading(Region region, long from, long to) {
        long before = pool.statistics().faults();
        for (long page = from; page < to; page++) {
            read(region, page);
        }
        return pool.statistics().faults() - before;
    }

    private static long stampOf(long page) {
        return page * 0x9E3779B97F4A7C15L + 1;
    }
}
