package io.pagelab.cachelib;

import io.pagelab.design.ReclaimParts;
import io.pagelab.frame.Bank;
import io.pagelab.reclaim.ReclaimerDriver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A pool's evictors, or its promoters, with the banks dealt out among them. Any thread may call any method. */
final class Crew {
    record Terms(int threads, long intervalNanos, BatchSizes sizes) {}

    private final String role;
    private final List<BackgroundWorker> workers = new ArrayList<>();
    private final @Nullable ReclaimerDriver[] driverOfBank;

    /** Each worker sees to its duties in the given order. One that is dealt none gets no daemon. */
    Crew(String role, Terms terms, List<? extends Duty> duties, Tiers tiers, ReclaimParts pool) {
        this.role = role;
        this.driverOfBank = new ReclaimerDriver[tiers.banks().size()];
        for (int number = 0; number < terms.threads(); number++) {
            List<Duty> own = new ArrayList<>();
            for (Duty duty : duties) {
                // CacheLib adds the number of the pool, and we have only one.
                if ((duty.bank().tier() + tiers.classOf(duty.bank())) % terms.threads() == number) {
                    own.add(duty);
                }
            }
            if (!own.isEmpty()) {
                var worker = new BackgroundWorker(
                        role + number,
                        own,
                        terms.sizes(),
                        pool.newScan(),
                        pool.eviction().monitor());
                ReclaimerDriver driver = pool.daemons().add(worker.name(), worker::run);
                workers.add(worker);
                own.forEach(duty -> driverOfBank[duty.bank().index()] = driver);
            }
        }
    }

    /** Wakes the worker that takes pages from {@code bank}, if there is one. */
    void wake(Bank bank) {
        ReclaimerDriver driver = driverOfBank[bank.index()];
        if (driver != null) {
            driver.wake();
        }
    }

    /** Each worker's counters, and their sums. */
    void report(ObjLongConsumer<String> counters) {
        Map<String, Long> sums = new LinkedHashMap<>();
        for (BackgroundWorker worker : workers) {
            worker.report((name, value) -> {
                counters.accept(worker.name() + "." + name, value);
                sums.merge(role + "." + name, value, Long::sum);
            });
        }
        sums.forEach(counters::accept);
    }
}
