package io.pagelab.replay.virtual;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.error.PoolException;
import io.pagelab.harness.Internals;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Layout;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.workload.PageSequence;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Plays a {@link Scenario} against the shipped pool, policy and daemons, with the clock, the threads and the store
 * simulated. The same arguments always give the same outcome. Any thread may start a run, several at once, and each run
 * keeps one processor busy.
 */
public final class VirtualRun {
    /** Order hardly matters while the store takes no time. */
    private static final long PRELUDE_SLACK = 200_000;

    private static final long SLACK = 5_000;
    private static final long REST = Duration.ofMillis(200).toNanos();
    private static final int SIGNIFICANT_DIGITS = 3;

    private final Scenario scenario;
    private final Scheduler scheduler;
    private final Machine machine;
    private final TimedStore store;
    private final PagePool pool;
    private final Layout layout;
    private final FreeFrames freeFrames;
    private final Histogram latencies = new Histogram(SIGNIFICANT_DIGITS);
    private @Nullable PoolStatistics before;
    private @Nullable Outcome outcome;
    private long start;
    private long lastEnd;
    private long busyNanos;
    private int threadsLeft;

    private VirtualRun(Scenario scenario, Scheduler scheduler, Machine machine, TimedStore store, PagePool pool) {
        this.scenario = scenario;
        this.scheduler = scheduler;
        this.machine = machine;
        this.store = store;
        this.pool = pool;
        this.layout = new Layout(pool, scenario, () -> store);
        this.freeFrames = new FreeFrames(scheduler, pool, scenario.lengthNanos());
    }

    /** For a machine with as many processors as this one. */
    public static Outcome of(Scenario scenario, ConfigFile settings) {
        return of(scenario, settings, Runtime.getRuntime().availableProcessors());
    }

    /**
     * For a machine with so many processors.
     *
     * @param settings all but the pool's size and its store, which are the scenario's
     * @throws IllegalArgumentException if the pool refuses the settings
     * @throws PoolException if they leave it out of memory
     * @throws CancellationException if the caller is interrupted; its flag stays set
     */
    public static Outcome of(Scenario scenario, ConfigFile settings, int processors) {
        var scheduler = new Scheduler();
        var machine = new Machine(scheduler, processors, scenario.threads());
        var store = new TimedStore(scheduler, machine, scenario.store(), scenario.pageSize());
        try (PagePool pool = Internals.confined(Miniature.of(scenario, settings))
                .store(_ -> store)
                .codec(new TimedCodec(machine, scenario.pageSize()))
                .steppedBy(machine)
                .open()) {
            return new VirtualRun(scenario, scheduler, machine, store, pool).play();
        }
    }

    /** Counts from a pool whose invariants are broken would mean nothing, so this checks them. */
    private Outcome play() {
        scheduler.add(this::begin);
        scheduler.run();
        pool.checkInvariants();
        return Objects.requireNonNull(outcome);
    }

    private void begin() {
        scheduler.allowSlack(PRELUDE_SLACK);
        try (Handle handle = pool.newHandle()) {
            int[] prelude = scenario.prelude();
            for (int index = 0; index < prelude.length && !scheduler.isEnding(); index++) {
                access(handle, PageSequence.page(prelude[index]), PageSequence.isWrite(prelude[index]));
            }
        }
        scheduler.allowSlack(SLACK);
        scheduler.pass(REST);
        before = pool.statistics();
        start = scheduler.now();
        store.startTiming();
        threadsLeft = scenario.threads();
        for (int thread = 0; thread < scenario.threads(); thread++) {
            int first = thread;
            scheduler.add(() -> playFrom(first));
        }
        scheduler.add(freeFrames::sampleUntilTheEnd);
    }

    private void playFrom(int first) {
        try (Handle handle = pool.newHandle()) {
            for (int next = first; next < scenario.operations() && !scheduler.isEnding(); next += scenario.threads()) {
                long due = start + scenario.dueNanos(next);
                scheduler.pass(Math.max(0, due - scheduler.now()));
                long begun = scheduler.now();
                access(handle, scenario.page(next), scenario.isWrite(next));
                latencies.recordValue(scheduler.now() - due);
                busyNanos += scheduler.now() - begun;
                lastEnd = Math.max(lastEnd, scheduler.now());
            }
        }
        if (--threadsLeft == 0) {
            outcome = outcomeSince(Objects.requireNonNull(before));
            scheduler.end();
        }
    }

    private void access(Handle handle, int page, boolean write) {
        if (write) {
            handle.putLong(layout.region(page), layout.offset(page), TimedCodec.FIRST_WORD);
        } else {
            handle.getLong(layout.region(page), layout.offset(page));
        }
        machine.work(Costs.ACCESS);
    }

    private Outcome outcomeSince(PoolStatistics earlier) {
        PoolStatistics after = pool.statistics();
        return new Outcome(
                latencies.getTotalCount(),
                after.faults() - earlier.faults(),
                after.directReclaims() - earlier.directReclaims(),
                after.stallTime().minus(earlier.stallTime()).toNanos(),
                store.reads(),
                store.writes(),
                latencies.getValueAtPercentile(99),
                busyNanos / scenario.threads(),
                lastEnd - start,
                freeFrames.mean());
    }
}
