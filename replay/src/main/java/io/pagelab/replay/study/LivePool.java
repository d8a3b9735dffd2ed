package io.pagelab.replay.study;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;

/** A pool with its daemons on real threads, and the steps that a study takes it through. For one thread. */
final class LivePool {
    /** The unpaced warm-up is this many operations a frame, so that the policy forgets the order of filling. */
    private static final int WARM_UP_PER_FRAME = 8;

    /** Long enough for a daemon to finish its run, and for the 100 ms nap that kswapd then takes. */
    private static final Duration SETTLING = Duration.ofMillis(250);

    private final LiveLab lab;
    private final PagePool pool;
    private final DaemonClock daemons;
    private final ObjDoubleConsumer<String> progress;

    LivePool(LiveLab lab, PagePool pool, DaemonClock daemons, ObjDoubleConsumer<String> progress) {
        this.lab = lab;
        this.pool = pool;
        this.daemons = daemons;
        this.progress = progress;
    }

    PagePool pool() {
        return pool;
    }

    /** Fills a region with the study's workload, and plays it until the pool holds what it will go on holding. */
    Runnable load() {
        progress.accept("filling", 0);
        Client client = new Client(pool, lab.script(), lab.contents());
        Handle handle = pool.newHandle();
        long warmUp = Math.min(lab.script().length(), (long) WARM_UP_PER_FRAME * pool.frames());
        for (long done = 0; done < warmUp; done++) {
            client.playNext(handle);
        }
        return () -> client.playNext(handle);
    }

    Measurement measure(int rate, Runnable operation) {
        return measure(time -> SteadyLoad.run(Pacer.PUNCTUAL, rate, time, operation));
    }

    /** Runs a paced load for half the study's time unmeasured, and then for the whole of it. */
    Measurement measure(Function<Duration, Timing> load) {
        progress.accept("warming up", 0.1);
        daemons.nanos(); // The first reading loads classes.
        Timing _ = load.apply(lab.time().dividedBy(2));
        progress.accept("measuring", 0.35);
        long daemonsBefore = daemons.nanos();
        PoolStatistics before = pool.statistics();
        Timing timing = load.apply(lab.time());
        return new Measurement(timing, before, pool.statistics(), daemons.nanos() - daemonsBefore);
    }

    /** Returns the operations a second, over half the study's time. */
    long measureFlatOut(Runnable operation) {
        progress.accept("flat out", 0.8);
        return Pacer.PUNCTUAL.runFlatOut(lab.time().dividedBy(2), operation);
    }

    /** Leaves the pool alone for a third of the study's time. Returns its daemons' microseconds of CPU a second. */
    double measureIdle() {
        progress.accept("idle", 0.8);
        Pacer.SLEEPY.rest(SETTLING);
        long start = System.nanoTime();
        long before = daemons.nanos();
        Pacer.SLEEPY.rest(lab.time().dividedBy(3));
        return 1e6 * (double) (daemons.nanos() - before) / (double) (System.nanoTime() - start);
    }

    int daemons() {
        return daemons.daemons();
    }
}
