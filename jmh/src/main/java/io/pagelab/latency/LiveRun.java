package io.pagelab.latency;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.config.PoolKeys;
import io.pagelab.error.PoolException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.spi.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.IntSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a {@link Scenario} in real time, on a pool of its own. Runs disturb each other, so call one at a time. They throw
 * {@link BadInputException} if the pool refuses its settings, and {@link RunFailedException} if it fails or the caller
 * is interrupted.
 */
public final class LiveRun {
    private static final int SMALLEST_PAGE = 64;
    private static final int LARGEST_PAGE = 1 << 20;
    private static final long MOST_STORED_BYTES = 4L << 30;

    /** A run that has fallen behind is cut off this long after twice its length. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    private static final Duration LONGEST_SETTLING = Duration.ofSeconds(2);

    private final Scenario scenario;
    private final ConfigFile settings;
    private final UnaryOperator<Store> tamper;
    private final Duration settling;
    private final long cutOff;
    private @Nullable SlowedStore slowed;

    /**
     * {@code tamper} wraps a store of given speed. {@code settling} is the longest wait for the daemons and the JIT to
     * come to rest.
     */
    LiveRun(Scenario scenario, ConfigFile settings, UnaryOperator<Store> tamper, Duration settling, Duration grace) {
        this.scenario = scenario;
        this.settings = settings;
        this.tamper = tamper;
        this.settling = settling;
        this.cutOff = 2 * scenario.lengthNanos() + grace.toNanos();
    }

    /** {@code progress} is told what is being done, and the share that is done. */
    public static LiveResult run(Scenario scenario, ConfigFile settings, ObjDoubleConsumer<String> progress) {
        return new LiveRun(scenario, settings, store -> store, LONGEST_SETTLING, GRACE).run(progress);
    }

    /** Gives the JIT up to 8 seconds of work like the scenario's. Call it once, before the first run that counts. */
    public static void rehearse(Scenario scenario, ConfigFile settings) {
        Rehearsal.run(scenario, withoutLimits(settings));
    }

    /** For a made-up load, which must not run out of memory where the user's would not. */
    static ConfigFile withoutLimits(ConfigFile settings) {
        return settings.with(PoolKeys.SWAP_LIMIT.name(), String.valueOf(Long.MAX_VALUE))
                .with(PoolKeys.MIN_TTL.name(), "0");
    }

    public static void checkPageSize(int pageSize) {
        if (pageSize < SMALLEST_PAGE || pageSize > LARGEST_PAGE) {
            throw new BadInputException("a live run takes pages of 64 bytes to 1MiB, not " + pageSize + " bytes");
        }
    }

    LiveResult run(ObjDoubleConsumer<String> progress) {
        checkPageSize(scenario.pageSize());
        long stored = (long) Math.max(scenario.pages() - scenario.frames(), scenario.filePages()) * scenario.pageSize();
        if (stored > MOST_STORED_BYTES) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "a live run writes every page, and %,d of %,d bytes exceed the pool by more than 4GiB; lower --page-size, or run for less time",
                    scenario.pages(),
                    scenario.pageSize()));
        }
        Jvm.keepCompiledCode();
        try (PagePool pool = open()) {
            progress.accept("warming up", 0);
            Pages pages = new Pages(pool, scenario, this::fileStore);
            try (Seating seating = new Seating(scenario.threads())) {
                return measure(pool, pages, seating, progress);
            }
        } catch (PoolException failure) {
            throw new RunFailedException(failure);
        } finally {
            if (slowed != null && scenario.store().measured()) {
                slowed.close();
            }
        }
    }

    /** A store that was measured serves only swap, so the file then gets a made-up one of the same speed. */
    private Store fileStore() {
        if (slowed == null) {
            slowed = new SlowedStore(scenario.store(), scenario.pageSize(), Pacer.COURTEOUS);
        }
        return slowed.file();
    }

    private PagePool open() {
        try {
            PoolBuilder builder = scenario.size(settings.applyTo(PagePool.builder()));
            if (!scenario.store().measured()) {
                builder.store(pageSize -> {
                    slowed = new SlowedStore(scenario.store(), pageSize, Pacer.COURTEOUS);
                    return tamper.apply(slowed);
                });
            }
            return builder.open();
        } catch (IllegalArgumentException refused) {
            throw new BadInputException(String.valueOf(refused.getMessage()), refused);
        }
    }

    private LiveResult measure(PagePool pool, Pages pages, Seating seating, ObjDoubleConsumer<String> progress) {
        IntSupplier gauge = pool::freeListSize;
        FreeFrames free = new FreeFrames(cutOff);
        List<Lane> lanes = IntStream.range(0, scenario.threads())
                .mapToObj(thread -> {
                    LongUnaryOperator chore = thread == 0 ? now -> free.sample(now, gauge) : _ -> Long.MAX_VALUE;
                    return new Lane(scenario, thread, pages, pool.newHandle(), chore);
                })
                .toList();
        Jvm.settle(settling);
        long _ = free.sample(0, gauge);

        PoolStatistics before = pool.statistics();
        JvmWork workBefore = JvmWork.soFar();
        setSlow(true);
        long start;
        try {
            start = Team.run(
                    lanes.stream()
                            .<Team.Member>map(lane -> begin -> lane.run(seating.pacer(), begin, cutOff))
                            .toList(),
                    seating::sit,
                    nanos -> progress.accept("measuring", Math.min(1, nanos / (scenario.lengthNanos() + 1.0))));
        } finally {
            setSlow(false);
        }
        PoolStatistics after = pool.statistics();
        JvmWork work = JvmWork.soFar().since(workBefore);
        Instant started = Instant.now().minusNanos(System.nanoTime() - start);

        free.finish();
        Operations operations = new Operations(
                scenario,
                lanes.stream().map(lane -> lane.latencies).toArray(long[][]::new),
                lanes.stream().map(lane -> lane.services).toArray(long[][]::new),
                lanes.stream().map(lane -> lane.kinds).toArray(byte[][]::new));
        Latencies latencies = new Latencies(operations);
        long elapsed = lanes.stream().mapToLong(Lane::end).max().orElseThrow();
        Traffic slowedTraffic = slowed == null ? new Traffic(0, 0) : new Traffic(slowed.reads(), slowed.writes());
        Traffic traffic = scenario.store().measured() ? Traffic.between(before, after, slowedTraffic) : slowedTraffic;
        Outcome outcome = new Outcome(
                operations.count() - latencies.of(Kind.UNSERVED).getTotalCount(),
                after.faults() - before.faults(),
                after.directReclaims() - before.directReclaims(),
                after.stallTime().minus(before.stallTime()).toNanos(),
                traffic.reads(),
                traffic.writes(),
                latencies.all().getValueAtPercentile(99),
                latencies.busyNanos() / lanes.size(),
                elapsed,
                free.between(0, elapsed).getAverage());
        return new LiveResult(
                scenario,
                outcome,
                operations,
                latencies,
                new Timeline(operations, free),
                pool.watermarks(),
                started,
                seating.isApart(),
                work);
    }

    private void setSlow(boolean slow) {
        if (slowed != null) {
            slowed.setSlow(slow);
        }
    }
}
