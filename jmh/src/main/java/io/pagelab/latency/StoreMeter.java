package io.pagelab.latency;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.PoolException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.StoreProfile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Measures the swap store that a pool's settings name. It goes through a tiny pool in which every access faults, so it
 * sees any store as a pool does, batching included.
 */
public final class StoreMeter {
    private static final int FRAMES = 64;
    private static final int BYTES_PER_ROUND = 8 << 20;
    private static final int FEWEST_PAGES = 2 * FRAMES;
    private static final int MOST_PAGES = 2048;
    private static final double LEAST_SHARE = 0.25;
    private static final int FEWEST_ROUNDS = 2;
    private static final int MOST_ROUNDS = 25;
    private static final int THREADS = 4;
    private static final Duration TIME = Duration.ofSeconds(1);

    /** A prime above any count of pages, so that a pass is not sequential and meets each page once. */
    private static final int STRIDE = 7919;

    private record Pass(double nanos, long reads, long writes) {}

    /** Pages of zeros come and go without the store, so {@code own} is the pool's own cost. */
    private record Round(Pass own, Pass writing, Pass reading, Pass together) {}

    private final PagePool pool;
    private final int pages;

    private StoreMeter(PagePool pool) {
        this.pool = pool;
        this.pages = Math.clamp(BYTES_PER_ROUND / pool.pageSize(), FEWEST_PAGES, MOST_PAGES);
    }

    /** Takes about a second, or longer for a store that needs milliseconds. The fastest of each kind of pass counts. */
    public static StoreProfile measure(ConfigFile settings, int pageSize) {
        LiveRun.checkPageSize(pageSize);
        List<Round> rounds = new ArrayList<>();
        try (PagePool pool = open(settings, pageSize)) {
            StoreMeter meter = new StoreMeter(pool);
            long end = System.nanoTime() + TIME.toNanos();
            do {
                rounds.add(meter.round());
            } while (rounds.size() < FEWEST_ROUNDS || (rounds.size() < MOST_ROUNDS && System.nanoTime() - end < 0));
        } catch (PoolException failure) {
            throw new RunFailedException(failure);
        }
        double own = fastest(rounds, Round::own).nanos();
        Pass writing = fastest(rounds, Round::writing);
        Pass reading = fastest(rounds, Round::reading);
        Pass together = fastest(rounds, Round::together);
        double write = storesPart(writing, own) / Math.max(1, writing.writes());
        double read = storesPart(reading, own + write * reading.writes()) / Math.max(1, reading.reads());
        double apart = together.nanos() / Math.max(1, together.reads() + together.writes());
        // Several threads cannot need the channel for longer than one needs for a whole call.
        double transfer = Math.max(1, Math.min(apart, Math.min(read, write)));
        return new StoreProfile(
                Math.max(0, Math.round(read - transfer)),
                Math.max(0, Math.round(write - transfer)),
                Math.round(pageSize * 1e9 / transfer),
                true);
    }

    private static PagePool open(ConfigFile settings, int pageSize) {
        try {
            return LiveRun.withoutLimits(settings)
                    .applyTo(PagePool.builder())
                    .frames(FRAMES)
                    .pageSize(pageSize)
                    .policy("fifo")
                    .reclaimer("demand")
                    .set("readAhead", "0") // Each page is to cost one transfer.
                    .set("writeCluster", "1")
                    .open();
        } catch (IllegalArgumentException refused) {
            throw new BadInputException(String.valueOf(refused.getMessage()), refused);
        }
    }

    private Round round() {
        try (Region region = pool.mapAnonymous((long) pages * pool.pageSize())) {
            return new Round(
                    pass(region, 1, false),
                    pass(region, 1, true),
                    pass(region, 1, false),
                    pass(region, THREADS, false));
        }
    }

    private Pass pass(Region region, int threads, boolean write) {
        PoolStatistics before = pool.statistics();
        long[] starts = new long[threads];
        long[] ends = new long[threads];
        long _ = Team.run(
                IntStream.range(0, threads)
                        .<Team.Member>mapToObj(thread -> begin -> {
                            Pacer.COURTEOUS.await(begin);
                            starts[thread] = System.nanoTime() - begin;
                            touch(region, thread, threads, write);
                            ends[thread] = System.nanoTime() - begin;
                        })
                        .toList(),
                _ -> {},
                _ -> {});
        PoolStatistics after = pool.statistics();
        return new Pass(
                (double) (Arrays.stream(ends).max().orElseThrow()
                        - Arrays.stream(starts).min().orElseThrow()),
                after.refaults() - before.refaults(),
                after.writeBacks() - before.writeBacks());
    }

    private void touch(Region region, int first, int step, boolean write) {
        try (Handle handle = pool.newHandle()) {
            for (long index = first; index < pages; index += step) {
                Pacer.stopIfInterrupted();
                long offset = index * STRIDE % pages * pool.pageSize();
                if (write) {
                    handle.putLong(region, offset, index + 1);
                } else {
                    long _ = handle.getLong(region, offset);
                }
            }
        }
    }

    private static Pass fastest(List<Round> rounds, Function<Round, Pass> kind) {
        return rounds.stream()
                .map(kind)
                .min(Comparator.comparingDouble(Pass::nanos))
                .orElseThrow();
    }

    /** For a store as fast as memory, the difference would be mostly noise. */
    private static double storesPart(Pass pass, double otherNanos) {
        return Math.max(pass.nanos() - otherNanos, LEAST_SHARE * pass.nanos());
    }
}
