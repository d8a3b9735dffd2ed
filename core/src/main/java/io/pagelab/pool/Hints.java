package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.evict.HeedsUsage;
import io.pagelab.evict.Policies;
import io.pagelab.frame.Bank;
import io.pagelab.space.Mapping;
import io.pagelab.space.Usage;
import io.pagelab.space.Volatility;

/** Tells reclaim what a region's pages are worth. Any thread may call any method; calls on one region take turns. */
public final class Hints {
    private final AccessParts pool;
    private final Policies policies;

    Hints(AccessParts pool, Policies policies) {
        this.pool = pool;
        this.policies = policies;
    }

    public void makeVolatile(Mapping mapping) {
        Regions.underControl(mapping, () -> {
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
        mapping.control().take();
        try {
            requirePurgeable(mapping);
            boolean survived = mapping.volatility() != Volatility.EMPTY;
            if (!survived) {
                RegionWalk.run(
                        pool, mapping, pool.spaces()::requireOpen, walk -> walk.dropPagesInUse(policies::unmapped));
            }
            mapping.setVolatility(Volatility.NONVOLATILE);
            pool.rules().volatilityChanged(mapping);
            return survived;
        } finally {
            mapping.control().release();
        }
    }

    public void advise(Mapping mapping, Usage usage) {
        Regions.underControl(mapping, () -> {
            mapping.requireAccessible();
            if (mapping.usage() != usage) {
                mapping.setUsage(usage);
                if (policies.of(pool.frames().home()) instanceof HeedsUsage) {
                    RegionWalk.run(pool, mapping, () -> {}, walk -> walk.forEachFrame(this::tellUsage));
                }
            }
        });
    }

    private void tellUsage(int frame) {
        Bank bank = pool.frames().bankOf(frame);
        if (policies.of(bank) instanceof HeedsUsage policy) {
            policy.usageChanged(frame - bank.first());
        }
    }

    private static void requirePurgeable(Mapping mapping) {
        mapping.requireAccessible();
        if (mapping.volatility() == Volatility.NEVER) {
            throw new UnsupportedOperationException(mapping + " is not purgeable; map it with mapPurgeable");
        }
    }
}
