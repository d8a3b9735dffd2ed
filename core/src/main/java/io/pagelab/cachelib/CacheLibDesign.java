package io.pagelab.cachelib;

import io.pagelab.design.Design;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import java.util.List;
import java.util.Map;

/**
 * The {@code cachelib} reclaimer. It puts the parts of this package together.
 *
 * <pre>
 *                 Placement
 *        fault ──────────┬──────▶ tier 0 ◀─────┐
 *                        │          │          │
 *                        │    Draining, or   Promoting
 *                        │    a fault inline   │
 *                        │          ▼          │
 *                        └──────▶ bottom ──────┘
 *                                   │
 *                                   ▼
 *                          swap, or the page's file
 * </pre>
 */
final class CacheLibDesign implements Design {
    private final Parameters parameters;
    private final Layout layout;
    private final Levels.Percentages watermarks;
    private final Placement placement;
    private final Crew.Terms evictorTerms;
    private final Crew.Terms promoterTerms;

    CacheLibDesign(PoolSpec spec) {
        parameters = new Parameters(spec.config());
        layout = new Layout(spec);
        watermarks = parameters.watermarks();
        placement = parameters.placement();
        int banks = layout.tierCount() * layout.classCount();
        evictorTerms = parameters.crew(Parameters.EVICTORS, banks);
        promoterTerms = parameters.crew(Parameters.PROMOTERS, banks);
        parameters.requireValuesFor(layout.tierCount());
    }

    @Override
    public List<Bank.Shape> banks(int frames, int pageShift) {
        return layout.cut(frames);
    }

    @Override
    public int lowWatermark(Bank bank) {
        return parameters.evictsInBackground() ? watermarks.of(bank.count()).low() : 0;
    }

    @Override
    public Map<String, Integer> watermarks(Bank bank) {
        Levels levels = watermarks.of(bank.count());
        return parameters.evictsInBackground()
                ? Map.of(Parameters.LOW.name(), levels.low(), Parameters.HIGH.name(), levels.high())
                : Map.of();
    }

    @Override
    public FaultRules install(ReclaimParts pool) {
        var tiers = new Tiers(pool.eviction().frames().banks(), layout.classCount());
        List<Promoting> promotings = tiers.banks().stream()
                .skip(tiers.classes())
                .map(bank -> promoting(bank, tiers.above(bank), pool))
                .toList();
        var promoters = new Crew("promoter", promoterTerms, promotings, tiers, pool);

        List<Draining> drainings = tiers.banks().stream()
                .filter(_ -> parameters.evictsInBackground())
                .map(bank -> draining(bank, tiers, promoters, pool))
                .toList();
        // From the bottom up, so that a batch finds room below.
        var evictors = new Crew("evictor", evictorTerms, drainings.reversed(), tiers, pool);

        var background = new TierRules.Background(drainings, evictors, promotings, promoters);
        var rules = new TierRules(pool, tiers, placement, background);
        for (Bank bank : tiers.banks()) {
            if (parameters.demotes() && !tiers.isBottom(bank)) {
                pool.evictors().of(bank).demoteTo(new RoomBelow(tiers, rules));
                pool.eviction().policies().viewOf(bank).countRoomBelow(() -> tiers.hasFreeBelow(bank));
            }
        }
        return rules;
    }

    private Promoting promoting(Bank bank, Bank upper, ReclaimParts pool) {
        Levels levels = watermarks.of(upper.count());
        return new Promoting(bank, upper, levels, parameters, promoterTerms.intervalNanos(), pool.eviction());
    }

    /** Under load, the room that a drained bank has for promotions is gone long before the promoter's interval. */
    private Draining draining(Bank bank, Tiers tiers, Crew promoters, ReclaimParts pool) {
        Runnable whenDrained = tiers.isBottom(bank) ? () -> {} : () -> promoters.wake(tiers.below(bank));
        Levels levels = watermarks.of(bank.count());
        return new Draining(bank, levels, parameters.hotness(), evictorTerms.intervalNanos(), pool, whenDrained);
    }
}
