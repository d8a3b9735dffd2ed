package io.pagelab.replay.virtual;

import io.pagelab.memory.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * The processors and the operating system under one pool. As in a live run, each driver thread has a processor to itself
 * if that leaves one over, and the daemons queue for the rest. Otherwise all threads queue for all. Waiting takes no
 * processor. Only the scheduler's running strand may call it.
 */
final class Machine implements Simulator {
    private final Scheduler scheduler;
    private final int processors;
    private final boolean driversSitApart;
    private final List<Scheduler.Strand> daemons = new ArrayList<>();

    /** When each shared processor has done the work that is booked on it. */
    private final long[] freeAt;

    Machine(Scheduler scheduler, int processors, int drivers) {
        this.scheduler = scheduler;
        this.processors = processors;
        this.driversSitApart = drivers < processors;
        this.freeAt = new long[driversSitApart ? processors - drivers : processors];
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
        daemons.add(daemon);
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

    /** Keeps the running thread's processor busy for so long, once it has one. */
    void work(long nanos) {
        scheduler.pass(driversSitApart && !isDaemonRunning() ? nanos : book(nanos) - scheduler.now());
    }

    /** Returns when the work ends. */
    private long book(long nanos) {
        int first = 0;
        for (int processor = 1; processor < freeAt.length; processor++) {
            first = freeAt[processor] < freeAt[first] ? processor : first;
        }
        freeAt[first] = Math.max(freeAt[first], scheduler.now()) + nanos;
        return freeAt[first];
    }

    private boolean isDaemonRunning() {
        for (Scheduler.Strand daemon : daemons) {
            if (scheduler.isRunning(daemon)) {
                return true;
            }
        }
        return false;
    }

    private static long overslept(long nanos) {
        return Math.min(nanos, Scheduler.NEVER - Costs.OVERSLEEP) + Costs.OVERSLEEP;
    }
}
