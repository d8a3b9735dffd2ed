package io.pagelab.latency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.Workload;
import io.pagelab.spi.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogProcessor;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real threads and a real clock. Every time is checked from below only, which a slow machine cannot break. */
class LiveRunTest {
    private static final long MILLISECOND = 1_000_000;
    private static final int FRAMES = 128;
    private static final Duration PATIENT = Duration.ofHours(1);
    private static final StoreProfile INSTANT = new StoreProfile(0, 0, StoreProfile.UNLIMITED, false);
    private static final ConfigFile DEMAND = ConfigFile.NONE.with("reclaimer", "demand");

    /** 10,000 operations a second, half of them writes, over four times the frames. */
    private static Scenario scenario(int operations, int threads, StoreProfile store) {
        Excerpt excerpt = Excerpt.of(Workload.of("zipf:pages=512,writes=0.5,accesses=20000"));
        return Scenario.of(excerpt, new Arrivals.Steady(10_000), FRAMES, 1024, threads, store)
                .first(operations);
    }

    private static LiveResult run(Scenario scenario, ConfigFile settings) {
        return new LiveRun(scenario, settings, store -> store, Duration.ZERO, PATIENT).run((_, _) -> {});
    }

    /** {@code trouble} comes after that read of the timed part. The prelude is the caller's own work. */
    private static LiveResult run(Scenario scenario, Duration grace, int read, Runnable trouble) {
        Thread caller = Thread.currentThread();
        AtomicInteger reads = new AtomicInteger();
        Runnable hook = () -> {
            if (!Thread.currentThread().equals(caller) && reads.incrementAndGet() == read) {
                trouble.run();
            }
        };
        return new LiveRun(scenario, ConfigFile.NONE, store -> new Hooked(store, hook), Duration.ZERO, grace)
                .run((_, _) -> {});
    }

    /** Every read checks its page, so a file that overlapped swap would fail the run. */
    @ParameterizedTest
    @CsvSource({"0.5,false", "0.5,true", "1,false"})
    void filePagesGoToTheStoreAndComeBack(double share, boolean measured) {
        var store = new StoreProfile(0, 0, StoreProfile.UNLIMITED, measured);
        Outcome mixed = run(scenario(1000, 1, store).withFileShare(share), DEMAND.with("store", "memory"))
                .outcome();
        assertThat(mixed.storeReads()).isPositive().isEqualTo(mixed.faults());
        assertThat(mixed.storeWrites()).isPositive();
    }

    private record Hooked(Store store, Runnable afterRead) implements Store {
        @Override
        public void read(long page, ByteBuffer into) throws IOException {
            store.read(page, into);
            afterRead.run();
        }

        @Override
        public void write(long page, ByteBuffer from) throws IOException {
            store.write(page, from);
        }

        @Override
        public void sync() {}

        @Override
        public void close() throws IOException {
            store.close();
        }
    }

    @Test
    void aStoreThatFreezesFor100MsShowsInEveryOperationThatFellDueMeanwhile() {
        long freeze = 100 * MILLISECOND;
        LiveResult result =
                run(scenario(5000, 1, INSTANT), PATIENT, 100, () -> Pacer.SLEEPY.rest(Duration.ofNanos(freeze)));

        Operations operations = result.operations();
        int frozen = IntStream.range(0, 5000)
                .filter(index -> operations.kind(index) != Kind.HIT)
                .skip(99)
                .findFirst()
                .orElseThrow();
        assertThat(operations.service(frozen)).isGreaterThanOrEqualTo(freeze);
        for (int later = 0; later < 1000; later++) {
            assertThat(operations.latency(frozen + later)).isGreaterThanOrEqualTo(freeze - later * MILLISECOND / 10);
        }
        // A fifth of the run fell due in the freeze, and waited for what was left of it. A closed loop would see one.
        Histogram all = result.latencies().all();
        assertThat(all.getValueAtPercentile(85)).isGreaterThan(24 * MILLISECOND);
        assertThat(all.getValueAtPercentile(90)).isGreaterThan(49 * MILLISECOND);
        assertThat(all.getValueAtPercentile(99)).isGreaterThan(94 * MILLISECOND);
        assertThat(all.getMaxValue()).isGreaterThanOrEqualTo(freeze);
        assertThat(result.latencies().of(Kind.HIT).getValueAtPercentile(99)).isGreaterThan(90 * MILLISECOND);
        assertThat(result.latencies().withoutDriverDelays().getValueAtPercentile(90))
                .isGreaterThan(49 * MILLISECOND);
    }

    @ParameterizedTest
    @CsvSource({
        "kswapd,clock,1",
        "kswapd,mglru,3",
        "demand,clock,1",
        "xnu,xnu,2",
        "lpet,lpet,1",
        "cachelib,cachelib-lru,1"
    })
    void theKindsAddUpToThePoolsOwnCounts(String reclaimer, String policy, int threads) {
        StoreProfile store = new StoreProfile(20_000, 200_000, StoreProfile.UNLIMITED, false);
        LiveResult result = run(
                scenario(1000, threads, store),
                ConfigFile.NONE.with("reclaimer", reclaimer).with("policy", policy));

        Outcome outcome = result.outcome();
        long stalls = result.latencies().of(Kind.STALL).getTotalCount();
        assertThat(outcome.operations()).isEqualTo(1000);
        assertThat(outcome.elapsedNanos())
                .isGreaterThanOrEqualTo(result.scenario().lengthNanos());
        assertThat(result.latencies().of(Kind.HIT).getTotalCount())
                .isBetween(1L, 999L)
                .isGreaterThanOrEqualTo(1000 - outcome.faults());
        // With several threads, a page can be evicted again before the operation that loaded it gets to it.
        assertThat(stalls).isLessThanOrEqualTo(outcome.directReclaims());
        List<Timeline.Slice> slices = result.timeline().slices(0, outcome.elapsedNanos(), 10 * MILLISECOND);
        assertThat(slices.stream().mapToInt(Timeline.Slice::stalls).sum()).isEqualTo(stalls);
        assertThat(slices).allMatch(slice -> slice.fewestFree() >= 0 && slice.mostFree() <= FRAMES);
    }

    @Test
    void withoutADaemonEveryFaultIsAStallAndWaitsForTheStore() {
        LiveResult result =
                run(scenario(1000, 1, new StoreProfile(50_000, 100_000, StoreProfile.UNLIMITED, false)), DEMAND);

        Outcome outcome = result.outcome();
        assertThat(result.latencies().of(Kind.STALL).getTotalCount())
                .isPositive()
                .isEqualTo(outcome.faults())
                .isEqualTo(outcome.directReclaims())
                .isEqualTo(outcome.storeReads());
        assertThat(result.latencies().service(Kind.STALL).getValueAtPercentile(0.001))
                .isGreaterThanOrEqualTo(50_000);
        assertThat(outcome.stallNanos()).isGreaterThanOrEqualTo(outcome.storeWrites() * 100_000);
        assertThat(outcome.meanFreeFrames()).isZero();
    }

    @Test
    void aRateAboveTheBandwidthIsNamed() {
        Scenario scenario = scenario(500, 2, new StoreProfile(0, 0, 1 << 20, false));
        Outcome outcome = run(scenario, DEMAND).outcome();

        assertThat(outcome.elapsedNanos()).isGreaterThan((outcome.storeReads() + outcome.storeWrites()) * 976_000);
        assertThat(Overload.of(scenario, outcome).orElseThrow().cause()).contains("bandwidth");
    }

    @Test
    void operationsThatWereCutOffStillCount() {
        LiveResult result =
                run(scenario(1000, 1, INSTANT), Duration.ZERO, 1, () -> Pacer.SLEEPY.rest(Duration.ofMillis(200)));

        Histogram unserved = result.latencies().of(Kind.UNSERVED);
        assertThat(unserved.getTotalCount())
                .isGreaterThan(900)
                .isEqualTo(1000 - result.outcome().operations());
        assertThat(result.latencies().all().getTotalCount()).isEqualTo(1000);
        assertThat(result.latencies().all().getValueAtPercentile(50)).isGreaterThan(100 * MILLISECOND);
        assertThat(Overload.keptPace(result.scenario(), result.outcome())).isFalse();
    }

    @Test
    void hdrHistogramsOwnToolsReadTheLog(@TempDir Path folder) throws IOException, InterruptedException {
        LiveResult result = run(scenario(2500, 1, INSTANT), DEMAND);
        byte[] log = HistogramLog.of(result);

        Map<String, Histogram> sums = new HashMap<>();
        int intervals = 0;
        try (HistogramLogReader reader = new HistogramLogReader(new ByteArrayInputStream(log))) {
            while (reader.nextIntervalHistogram() instanceof Histogram interval) {
                sums.computeIfAbsent(String.valueOf(interval.getTag()), _ -> new Histogram(3))
                        .add(interval);
                if (interval.getTag() == null) {
                    long expected = result.started().toEpochMilli() + 100L * intervals++;
                    assertThat(interval.getStartTimeStamp()).isBetween(expected - 1, expected + 1);
                }
            }
        }
        assertThat(intervals).isEqualTo(3);
        assertThat(sums)
                .isEqualTo(Map.of(
                        "null",
                        result.latencies().all(),
                        "hit",
                        result.latencies().of(Kind.HIT),
                        "stall",
                        result.latencies().of(Kind.STALL)));

        String input = Files.write(folder.resolve("latency.hlog"), log).toString();
        HistogramLogProcessor processor = new HistogramLogProcessor(
                new String[] {"-i", input, "-o", folder.resolve("summary").toString()});
        processor.start();
        processor.join();
        assertThat(Files.readString(folder.resolve("summary.hgrm"))).containsPattern("Total count += +2500]");
    }

    @Test
    void aFailureOfOneThreadEndsTheRun() {
        assertThatThrownBy(() -> run(scenario(5000, 2, INSTANT), PATIENT, 10, () -> {
                    throw new IllegalStateException("the disk is gone");
                }))
                .isInstanceOf(RunFailedException.class)
                .hasMessageContaining("the disk is gone");
    }

    @Test
    void anInterruptStopsTheRun() {
        Thread caller = Thread.currentThread();

        assertThatThrownBy(() -> run(scenario(5000, 2, INSTANT), PATIENT, 10, () -> {
                    caller.interrupt();
                    Pacer.SLEEPY.rest(PATIENT);
                }))
                .hasMessage("stopped");
        assertThat(Thread.interrupted()).isTrue();
    }
}
