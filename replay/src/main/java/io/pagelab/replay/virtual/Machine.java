package io.pagelab.replay.virtual;

import io.pagelab.memory.Simulator;
import java.util.function.LongSupplier;

/** The processors and the operating system under one pool. Only the scheduler's running strand may call it. */
final class Machine implements Simulator {
    private final Scheduler scheduler;
    private final int processors;

    Machine(Scheduler scheduler, int processors) {
        this.scheduler = scheduler;
        this.processors = processors;
    }

    @Override
    public long getAsLong() {
        return scheduler.now();
    }

    @Override
    public int processors() {
        return processors;
    }

    @Override
    public Runnable startDaemon(LongSupplier runDue) {
        Scheduler.Strand daemon = scheduler.add(() -> {
            while (!scheduler.isEnding()) {
                scheduler.park(overslept(runDue.getAsLong()));
            }
        });
        return () -> {
            if (scheduler.unpark(daemon, Costs.WAKE_UP)) {
                work(Costs.UNPARK);
            }
        };
    }

    @Override
    public void giveWay() {
        scheduler.pass(Costs.YIELD);
    }

    @Override
    public void sleep(long nanos) {
        scheduler.pass(overslept(nanos));
    }

    @Override
    public void step() {
        work(Costs.STEP);
    }

    @Override
    public void evict() {
        work(Costs.EVICTION);
    }

    /** Keeps the running thread's processor busy for so long. */
    void work(long nanos) {
        scheduler.pass(nanos);
    }

    private static long overslept(long nanos) {
        return Math.min(nanos, Scheduler.NEVER - Costs.OVERSLEEP) + Costs.OVERSLEEP;
    }
}
