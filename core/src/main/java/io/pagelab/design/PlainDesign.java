package io.pagelab.design;

import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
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

    public PlainDesign(Reclaimer reclaimer, int lowWatermark) {
        this(reclaimer, lowWatermark, Map.of());
    }

    public PlainDesign(Reclaimer reclaimer, int lowWatermark, Map<String, Integer> watermarks) {
        this.reclaimer = reclaimer;
        this.lowWatermark = lowWatermark;
        this.watermarks = watermarks;
    }

    @Override
    public Map<String, Integer> watermarks(Bank bank) {
        return watermarks;
    }

    @Override
    public int lowWatermark(Bank bank) {
        return reclaimer.worksInBackground() ? lowWatermark : 0;
    }

    @Override
    public FaultRules install(ReclaimParts pool) {
        Bank bank = pool.eviction().frames().home();
        int reserve = reclaimer.reserve();
        int directTarget = reclaimer.directTarget();
        if (reserve < 0 || reserve >= bank.count() || directTarget < 1) {
            throw new IllegalArgumentException("a reclaimer cannot reserve " + reserve + " of " + bank.count()
                    + " frames and reclaim " + directTarget + " at a time");
        }
        ReclaimerDriver driver = null;
        if (reclaimer.worksInBackground()) {
            ReclaimHost host = pool.newHost(bank);
            driver = pool.daemons().add("reclaimer", now -> reclaimer.step(host, now));
        }
        return new Rules(reclaimer, reserve, directTarget, driver);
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
