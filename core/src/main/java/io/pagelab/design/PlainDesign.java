package io.pagelab.design;

import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.reclaim.Kswapd;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.worker.Worker;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A design that needs no more than the public {@link Reclaimer} seam: one bank, and at most one daemon. */
public final class PlainDesign implements Design {
    private final Reclaimer reclaimer;
    private final int lowWatermark;
    private final Map<String, Integer> watermarks;
    private final ReclaimPlan.@Nullable Maker maker;

    public PlainDesign(Reclaimer reclaimer, int lowWatermark) {
        this(reclaimer, lowWatermark, Map.of(), null);
    }

    private PlainDesign(
            Reclaimer reclaimer, int lowWatermark, Map<String, Integer> watermarks, ReclaimPlan.@Nullable Maker maker) {
        this.reclaimer = reclaimer;
        this.lowWatermark = lowWatermark;
        this.watermarks = watermarks;
        this.maker = maker;
    }

    /** For a reclaimer that can also be made for a zone. */
    public static PlainDesign of(ReclaimPlan.Maker maker, int frames) {
        ReclaimPlan whole = maker.make(frames, frames);
        return new PlainDesign(whole.reclaimer(), whole.lowWatermark(), whole.watermarks(), maker);
    }

    @Override
    public Map<String, Integer> watermarks(Bank bank) {
        return watermarks;
    }

    @Override
    public ReclaimPlan.@Nullable Maker maker() {
        return maker;
    }

    @Override
    public int lowWatermark(Bank bank) {
        return reclaimer.worksInBackground() ? lowWatermark : 0;
    }

    @Override
    public int leastBatch() {
        return reclaimer instanceof Kswapd kswapd ? kswapd.leastBatch() : 1;
    }

    @Override
    public FaultRules install(ReclaimParts pool) {
        Bank bank = pool.eviction().frames().home();
        ReclaimPlan plan = ReclaimPlan.of(reclaimer, lowWatermark, bank.count());
        ReclaimerDriver driver = null;
        if (reclaimer.worksInBackground()) {
            ReclaimHost host = pool.newHost(bank);
            driver = pool.daemons().add("reclaimer", now -> reclaimer.step(host, now));
        }
        return new Rules(reclaimer, plan.reserve(), plan.directTarget(), driver);
    }

    private record Rules(
            Reclaimer reclaimer,
            int reserve,
            int directTarget,
            @Nullable ReclaimerDriver driver) implements FaultRules {
        @Override
        public int reserve(Bank bank, Worker worker) {
            return reserve;
        }

        @Override
        public boolean shouldWake(Bank bank, int freeFrames) {
            return reclaimer.shouldWake(freeFrames);
        }

        @Override
        public void wake(Bank bank) {
            if (driver != null) {
                driver.wake();
            }
        }

        @Override
        public void directReclaimSucceeded() {
            reclaimer.directReclaimSucceeded();
        }
    }
}
