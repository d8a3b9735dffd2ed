package io.pagelab.zone;

import io.pagelab.design.Design;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimParts;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a reclaimer of the public kind once for each zone, under one daemon for each node. */
public final class ZonedDesign implements Design {
    private final Layout layout;
    private final ReclaimPlan.Maker maker;
    private final List<@Nullable ReclaimPlan> firstPlans;

    /** Plain, because it is set before the pool is shared. */
    private @Nullable Zones zones;

    /** {@code maker} is null for a reclaimer that cannot be cut into zones, which is refused. */
    public ZonedDesign(PoolSpec spec, ReclaimPlan.@Nullable Maker maker) {
        if (maker == null) {
            throw new IllegalArgumentException(
                    "the xnu and cachelib reclaimers lay out a fixed memory in their own way;"
                            + " with nodes, zones or maxMemory, use kswapd, demand or lpet");
        }
        this.layout = new Layout(spec);
        this.maker = maker;
        this.firstPlans = Zones.plans(layout, maker, spec.frames());
    }

    @Override
    public List<Bank.Shape> banks(int frames, int pageShift) {
        return layout.banks(pageShift);
    }

    @Override
    public int lowWatermark(Bank bank) {
        ReclaimPlan plan = planOf(bank);
        return plan == null ? 0 : plan.lowWatermark();
    }

    @Override
    public Map<String, Integer> watermarks(Bank bank) {
        ReclaimPlan plan = planOf(bank);
        return plan == null ? Map.of() : plan.watermarks();
    }

    @Override
    public FaultRules install(ReclaimParts pool) {
        zones = new Zones(layout, maker, firstPlans, pool);
        return zones;
    }

    private @Nullable ReclaimPlan planOf(Bank bank) {
        return zones == null
                ? firstPlans.get(bank.index())
                : zones.all().get(bank.index()).plan();
    }
}
