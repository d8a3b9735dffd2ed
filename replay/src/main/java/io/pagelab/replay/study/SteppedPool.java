package io.pagelab.replay.study;

import static io.pagelab.replay.model.Simulation.ACCESSES_PER_STEP;
import static io.pagelab.replay.model.Simulation.PAGE_SIZE;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.model.Simulation;
import io.pagelab.spi.Store;
import java.util.function.Consumer;

/** A real pool in replay's virtual time, for a study that needs more than a replay gives. For one thread. */
final class SteppedPool implements AutoCloseable {
    private final PagePool pool;
    private final Handle handle;
    private long accesses;

    /** {@code settings} gives at least the frames. The reclaimer is {@code demand} unless it names another. */
    SteppedPool(Consumer<PoolBuilder> settings) {
        PoolBuilder builder = Simulation.builder(() -> accesses).store("memory").reclaimer("demand");
        settings.accept(builder);
        pool = builder.open();
        handle = pool.newHandle();
    }

    Region mapAnonymous(int pages) {
        return pool.mapAnonymous((long) pages * PAGE_SIZE);
    }

    Region mapFolios(long pages, int folioPages) {
        return pool.mapAnonymous(pages * PAGE_SIZE, folioPages * PAGE_SIZE);
    }

    /** An anonymous region, in a space of its own that may have {@code quota} frames. */
    Region mapInNewSpace(long pages, int quota) {
        AddressSpace space = pool.newSpace();
        space.setQuota(quota);
        return space.mapAnonymous(pages * PAGE_SIZE);
    }

    Region map(Store store, int pages) {
        return pool.map(store, (long) pages * PAGE_SIZE);
    }

    void access(Region region, long page, boolean write) {
        accesses++;
        if (write) {
            handle.putLong(region, page * PAGE_SIZE, accesses);
        } else {
            handle.getLong(region, page * PAGE_SIZE);
        }
        if (accesses % ACCESSES_PER_STEP == 0) {
            pool.stepReclaimer();
        }
    }

    AddressSpace fork() {
        return pool.fork();
    }

    PoolStatistics statistics() {
        return pool.statistics();
    }

    /** Counts from a pool whose invariants are broken would mean nothing, so this checks them. */
    @Override
    public void close() {
        try (pool;
                handle) {
            pool.checkInvariants();
        }
    }
}
