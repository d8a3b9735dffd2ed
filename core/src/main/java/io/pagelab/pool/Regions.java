package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.error.StoreException;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import io.pagelab.store.Backing;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Maps, flushes and unmaps regions. Any thread may call any method; calls on one region take turns. */
public final class Regions {
    private final AccessParts pool;
    private final Space space;
    private final Policy policy;

    Regions(AccessParts pool, Policy policy) {
        this.pool = pool;
        this.space = pool.space();
        this.policy = policy;
    }

    /** With no store, the region is anonymous. */
    public Mapping map(long size, @Nullable Store store) {
        return space.map(size, store == null ? null : new Backing(store));
    }

    public void flush(Mapping mapping) {
        underControl(mapping, () -> {
            space.requireAccessible(mapping);
            walk(mapping, space::requireOpen, RegionWalk::flush);
        });
    }

    /** Flushes every region, even if one fails. */
    public void flushAll() {
        space.requireOpen();
        flushAll(space::requireOpen);
    }

    /**
     * Removes a region and closes its store. If a pin is not released or a page cannot be saved, this throws and the
     * region stays mapped. Unmapping twice, or after the pool has closed, does nothing.
     */
    public void unmap(Mapping mapping, boolean save) {
        underControl(mapping, () -> {
            if (mapping.isGone() || space.isClosed()) {
                return;
            }
            space.revoke(mapping);
            boolean settled = false;
            try {
                walk(mapping, space::requireOpen, walk -> {
                    walk.awaitHolders();
                    if (save) {
                        walk.flush();
                    }
                });
                settled = true;
            } finally {
                if (!settled) {
                    space.restore(mapping);
                }
            }
            walk(mapping, () -> {}, walk -> walk.dropPages(policy));
            space.remove(mapping);
            closeStore(mapping);
        });
    }

    /** For the thread that is closing the pool, whose own waits the close must not end. */
    void flushAllForClose() {
        flushAll(() -> {});
    }

    void closeAllStores() {
        forAll(space.mappings(), Regions::closeStore);
    }

    private void flushAll(Runnable whileWaiting) {
        forAll(
                space.mappings(),
                mapping -> underControl(mapping, () -> {
                    if (!mapping.isGone()) {
                        whileWaiting.run();
                        walk(mapping, whileWaiting, RegionWalk::flush);
                    }
                }));
    }

    private void walk(Mapping mapping, Runnable whileWaiting, Consumer<RegionWalk> work) {
        try (var walk = new RegionWalk(pool, mapping, whileWaiting)) {
            work.accept(walk);
        }
    }

    private static void closeStore(Mapping mapping) {
        Backing backing = mapping.backing();
        if (backing != null) {
            backing.close();
        }
    }

    private static void underControl(Mapping mapping, Runnable action) {
        mapping.control().lock();
        try {
            action.run();
        } finally {
            mapping.control().unlock();
        }
    }

    /** One region's failing store must not keep the others from theirs. */
    private static void forAll(List<Mapping> mappings, Consumer<Mapping> action) {
        StoreException first = null;
        for (Mapping mapping : mappings) {
            try {
                action.accept(mapping);
            } catch (StoreException failure) {
                if (first == null) {
                    first = failure;
                } else {
                    first.addSuppressed(failure);
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
