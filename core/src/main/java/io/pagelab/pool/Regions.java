package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.evict.HeedsUsage;
import io.pagelab.evict.Policies;
import io.pagelab.frame.Bank;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.space.Usage;
import io.pagelab.space.Volatility;
import io.pagelab.spi.Store;
import io.pagelab.store.Backing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Maps, advises, flushes and unmaps regions. Any thread may call any method; calls on one region take turns. */
public final class Regions {
    private final AccessParts pool;
    private final Space space;
    private final Policies policies;

    Regions(AccessParts pool, Policies policies) {
        this.pool = pool;
        this.space = pool.space();
        this.policies = policies;
    }

    /** With no store, the region is anonymous. */
    public Mapping map(long size, @Nullable Store store) {
        return space.map(size, pool.frames().home().pageShift(), store == null ? null : new Backing(store));
    }

    /** Throws {@link IllegalArgumentException} unless the pool has frames of {@code pageSize} bytes. */
    public Mapping mapAnonymous(long size, int pageSize) {
        return space.map(size, pool.frames().topFor(pageSize).pageShift(), null);
    }

    public Mapping mapPurgeable(long size) {
        Mapping mapping = map(size, null);
        underControl(mapping, () -> mapping.setVolatility(Volatility.NONVOLATILE));
        return mapping;
    }

    public void makeVolatile(Mapping mapping) {
        underControl(mapping, () -> {
            requirePurgeable(mapping);
            if (mapping.volatility() == Volatility.NONVOLATILE) {
                mapping.setVolatility(Volatility.VOLATILE);
                pool.rules().volatilityChanged(mapping);
            }
        });
    }

    /**
     * Returns whether the contents survived. A purge never waits, so it leaves the pages that were busy, and accesses
     * may have added more. They go here, before the owner can rely on the region again (PurgeVersusPinStress).
     */
    public boolean makeNonvolatile(Mapping mapping) {
        mapping.takeControl();
        try {
            requirePurgeable(mapping);
            boolean survived = mapping.volatility() != Volatility.EMPTY;
            if (!survived) {
                walk(mapping, space::requireOpen, walk -> walk.dropPagesInUse(policies::unmapped));
            }
            mapping.setVolatility(Volatility.NONVOLATILE);
            pool.rules().volatilityChanged(mapping);
            return survived;
        } finally {
            mapping.releaseControl();
        }
    }

    public void advise(Mapping mapping, Usage usage) {
        underControl(mapping, () -> {
            space.requireAccessible(mapping);
            if (mapping.usage() != usage) {
                mapping.setUsage(usage);
                if (policies.of(pool.frames().home()) instanceof HeedsUsage) {
                    walk(mapping, () -> {}, walk -> walk.forEachFrame(this::tellUsage));
                }
            }
        });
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
     * Removes a region and closes its store. If a pin is not released or a page cannot be saved, this throws, and with
     * {@code save} the region stays mapped. Unmapping twice, or after the pool has closed, does nothing.
     */
    public void unmap(Mapping mapping, boolean save) {
        underControl(mapping, () -> {
            if (mapping.isGone() || space.isClosed()) {
                return;
            }
            if (save && mapping.isMapped()) {
                revokeAndSave(mapping);
            } else {
                space.revoke(mapping, true);
                walk(mapping, space::requireOpen, RegionWalk::awaitHolders);
            }
            List<Throwable> policyFailures = new ArrayList<>();
            walk(mapping, () -> {}, walk -> walk.dropPages(frame -> tellPolicy(frame, policyFailures)));
            space.remove(mapping);
            pool.rules().volatilityChanged(mapping);
            closeStore(mapping);
            if (!policyFailures.isEmpty()) {
                throw new IllegalStateException(
                        mapping + " is unmapped, but the policy failed", policyFailures.getFirst());
            }
        });
    }

    /** For the thread that is closing the pool, whose own waits the close must not end. */
    void flushAllForClose() {
        flushAll(() -> {});
    }

    void closeAllStores() {
        forEach(mapping -> {
            if (!mapping.isGone()) {
                closeStore(mapping);
            }
        });
    }

    private void flushAll(Runnable whileWaiting) {
        forEach(mapping -> {
            if (mapping.isMapped()) {
                whileWaiting.run();
                walk(mapping, whileWaiting, RegionWalk::flush);
            }
        });
    }

    private void revokeAndSave(Mapping mapping) {
        space.revoke(mapping, false);
        boolean saved = false;
        try {
            walk(mapping, space::requireOpen, walk -> {
                walk.awaitHolders();
                walk.flush();
            });
            saved = true;
        } finally {
            if (!saved) {
                space.restore(mapping);
            }
        }
    }

    /** A region that is half dropped cannot be put back, so a policy's failure must wait until all of it is. */
    private void tellPolicy(int frame, List<Throwable> failures) {
        try {
            policies.unmapped(frame);
        } catch (RuntimeException | Error failure) {
            if (failures.isEmpty()) {
                failures.add(failure);
            }
        }
    }

    private void tellUsage(int frame) {
        Bank bank = pool.frames().bankOf(frame);
        if (policies.of(bank) instanceof HeedsUsage policy) {
            policy.usageChanged(frame - bank.first());
        }
    }

    private void requirePurgeable(Mapping mapping) {
        space.requireAccessible(mapping);
        if (mapping.volatility() == Volatility.NEVER) {
            throw new UnsupportedOperationException(mapping + " is not purgeable; map it with mapPurgeable");
        }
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
        mapping.takeControl();
        try {
            action.run();
        } finally {
            mapping.releaseControl();
        }
    }

    /** Acts on each region under its control lock. One that fails must not keep the others from their turn. */
    private void forEach(Consumer<Mapping> action) {
        RuntimeException first = null;
        for (Mapping mapping : space.mappings()) {
            try {
                underControl(mapping, () -> action.accept(mapping));
            } catch (RuntimeException failure) {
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
