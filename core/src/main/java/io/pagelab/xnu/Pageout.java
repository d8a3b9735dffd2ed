package io.pagelab.xnu;

import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.space.Mapping;
import io.pagelab.worker.Worker;
import java.util.function.ObjLongConsumer;
import java.util.function.ToIntFunction;

/** One pool's scan and workers, wired together, and what faults see of them. */
final class Pageout implements FaultRules, Waiters.Help {
    private static final int MOST_DIRECT_FRAMES = 32;

    final ScanParts parts;
    final PageoutScan scan;
    final ReclaimerDriver driver;
    final PageoutQueue compressor;
    final PageoutQueue external;

    private final XnuPolicy policy;
    private final Purgeables purgeables;
    private final int readAhead;

    /** How many frames a fault takes from the free list at a time. */
    private final int grab;

    Pageout(ReclaimParts pool, XnuPolicy policy, Thresholds thresholds, PoolSpec spec) {
        var tuning = new ScanTuning(spec, pool.stepped());
        var compaction = new Compaction(pool.eviction().swap(), pool.daemons());
        this.policy = policy;
        this.parts = new ScanParts(
                pool,
                policy,
                thresholds,
                tuning,
                new Progress(spec.frames()),
                new Waiters(pool, tuning, policy.tally),
                new Reserve(thresholds, compaction::frames),
                compaction);
        this.purgeables = new Purgeables(policy.queues, parts.progress(), tuning.ripePercent);
        this.readAhead = tuning.readAhead;
        this.grab = FrameBatch.Sizes.forPool(spec.frames(), thresholds.min(), spec.processors())
                .batch();
        this.compressor = PageoutQueue.compressor(parts, this::wakeScan);
        this.external = PageoutQueue.external(parts, this::wakeScan);
        this.scan = new PageoutScan(parts, compressor, external, purgeables);
        this.driver = pool.daemons().add("pageout-scan", scan::step);
    }

    @Override
    public int reserve(Bank bank, Worker worker) {
        return worker.isPrivileged() ? 0 : parts.reserve().floor(bank.freeList().size());
    }

    @Override
    public int directTarget() {
        return Math.min(parts.thresholds().target() - parts.thresholds().min(), MOST_DIRECT_FRAMES);
    }

    @Override
    public boolean shouldWake(Bank bank, int freeFrames) {
        return freeFrames - grab < parts.thresholds().min();
    }

    @Override
    public void wake(Bank bank) {
        driver.wake();
    }

    @Override
    public int awaitFrame(Scan faulting, ToIntFunction<Scan> takeFree) {
        return parts.waiters().await(faulting, takeFree, this);
    }

    @Override
    public void loaded(int frame, Worker worker, boolean ahead) {
        if (worker.isRealTime()) {
            policy.labels.markRealTime(frame);
        }
        if (ahead) {
            policy.labels.markReadAhead(frame, policy.view.nanoTime());
        }
    }

    @Override
    public int readAhead() {
        return readAhead;
    }

    @Override
    public void volatilityChanged(Mapping mapping) {
        purgeables.update(mapping);
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        ObjLongConsumer<String> named = (name, value) -> counters.accept("xnu." + name, value);
        named.accept("pagesScanned", parts.progress().looks());
        named.accept("pagesFreed", parts.progress().freed());
        policy.tally.report(Event.OF_RECLAIMER, named);
        policy.probe.report(named);
    }

    @Override
    public void wakeScan() {
        driver.wake();
    }

    /** Not the pool's other daemons: the out-of-memory handler would wait for the page that the caller has in transit. */
    @Override
    public boolean stepDaemons() {
        long before = work();
        driver.runDue();
        compressor.runDue();
        external.runDue();
        parts.compaction().runDue();
        return work() != before;
    }

    private long work() {
        return parts.progress().looks() + parts.progress().freed();
    }
}
