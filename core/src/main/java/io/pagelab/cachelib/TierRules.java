package io.pagelab.cachelib;

import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.worker.Worker;
import io.pagelab.worker.Workers;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.ToIntFunction;

/** Where faults and hits meet the placement rules, the evictors and the promoters. Any thread may call any method. */
final class TierRules implements FaultRules {
    private final Frames frames;
    private final Workers workers;
    private final BatchCollector collector;
    private final Tiers tiers;

    /** By class. */
    private final List<Placement.Rule> placements;

    /** By bank; empty without background eviction. */
    private final List<Draining> drainings;

    /** By bank, from the second tier on. */
    private final List<Promoting> promotings;

    private final Crew evictors;
    private final Crew promoters;

    TierRules(ReclaimParts pool, Tiers tiers, Placement placement, Background background) {
        this.frames = pool.eviction().frames();
        this.workers = pool.workers();
        this.collector = pool.collector();
        this.tiers = tiers;
        this.placements = tiers.banks().stream()
                .limit(tiers.classes())
                .map(top -> placement.forClass(top.count(), top.bytes().pageSize()))
                .toList();
        this.drainings = background.drainings();
        this.promotings = background.promotings();
        this.evictors = background.evictors();
        this.promoters = background.promoters();
    }

    /** The daemons and their duties. */
    record Background(List<Draining> drainings, Crew evictors, List<Promoting> promotings, Crew promoters) {}

    @Override
    public Bank place(Bank top, Worker worker, int length) {
        int free = top.freeList().size();
        if (tiers.isBottom(top) || placements.get(top.index()).choosesTop(free)) {
            return top;
        }
        // Nobody else would wake it, and the top tier would stay too full to be chosen.
        if (wantsEvictor(top, free)) {
            wake(top);
        }
        return tiers.bottomOf(top);
    }

    /** Under {@code acTopTierEvictionWatermark}, a fault passes the free frames by and goes to {@link #awaitFrame}. */
    @Override
    public int reserve(Bank bank, Worker worker) {
        return Math.max(0, evictBelow(bank) - 1);
    }

    /** Evicts first, and takes a frame that was passed by only if nothing can leave. It never waits. */
    @Override
    public int awaitFrame(Scan scan, ToIntFunction<Scan> takeFree) {
        if (evictBelow(scan.bank()) == 0) {
            return Frames.NONE;
        }
        collector.evicted(1);
        int frame = scan.reclaimOne();
        return frame != Frames.NONE ? frame : takeLastResort(scan.bank());
    }

    @Override
    public int takeLastResort(Bank bank) {
        return evictBelow(bank) == 0 ? Frames.NONE : bank.freeList().take(0);
    }

    @Override
    public int directTarget() {
        return 1;
    }

    @Override
    public boolean shouldWake(Bank bank, int freeFrames) {
        return wantsEvictor(bank, Math.max(0, freeFrames - 1));
    }

    @Override
    public void wake(Bank bank) {
        evictors.wake(bank);
    }

    @Override
    public void hitLowerTier(int frame) {
        Bank bank = frames.bankOf(frame);
        if (promotings.get(bank.index() - tiers.classes()).hit(frame)) {
            promoters.wake(bank);
        }
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        for (Bank bank : tiers.banks()) {
            String prefix = "tier" + bank.tier() + ".size" + bank.bytes().pageSize();
            counters.accept(prefix + ".frames", bank.count());
            counters.accept(prefix + ".free", workers.freeFrames(bank));
        }
        evictors.report(counters);
        promoters.report(counters);
    }

    private boolean wantsEvictor(Bank bank, int free) {
        return !drainings.isEmpty() && drainings.get(bank.index()).shouldWake(free);
    }

    private int evictBelow(Bank bank) {
        return bank.tier() == 0 ? placements.get(bank.index()).evictBelow() : 0;
    }
}
