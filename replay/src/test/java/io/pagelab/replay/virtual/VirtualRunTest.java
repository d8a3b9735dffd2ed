package io.pagelab.replay.virtual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.config.WatermarkFormula;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.spi.Watermarks;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class VirtualRunTest {
    private static final int FRAMES = 1024;
    private static final int PAGE = 4096;
    private static final long READ = 10_000;
    private static final long WRITE = 100_000;
    private static final StoreProfile STORE = new StoreProfile(READ, WRITE, StoreProfile.UNLIMITED, false);
    private static final Excerpt WRITES = excerpt("zipf:pages=4096,skew=0.8,writes=0.7,accesses=12000");
    private static final Arrivals BURSTS = new Arrivals.Bursts(5000, Duration.ofMillis(5), Duration.ofMillis(100));
    private static final Arrivals TRICKLE = new Arrivals.Steady(1000);

    static List<String> policies() {
        return PagePool.policies();
    }

    @ParameterizedTest
    @CsvSource({"kswapd,mglru", "xnu,xnu", "cachelib,cachelib-2q", "lpet,lpet"})
    void runsSideBySideGiveTheSameOutcome(String reclaimer, String policy) {
        Scenario scenario = scenario(BURSTS, 3, STORE);
        ConfigFile settings = settings("reclaimer=" + reclaimer + " policy=" + policy);
        List<Outcome> outcomes = IntStream.range(0, 3)
                .parallel()
                .mapToObj(_ -> run(scenario, settings))
                .toList();
        assertThat(outcomes).containsOnly(outcomes.getFirst());
        assertThat(outcomes.getFirst().directReclaims()).isPositive();
    }

    /** Writes this slow make threads starve for a page, which goes by a clock of its own. */
    @ParameterizedTest
    @MethodSource("policies")
    void everyPolicyRepeatsWhileThreadsWaitForEachOthersPages(String policy) {
        Excerpt crowded = excerpt("zipf:pages=64,skew=0.5,writes=0.7,accesses=1200");
        var slow = new StoreProfile(20_000_000, 30_000_000, StoreProfile.UNLIMITED, false);
        Scenario scenario = Scenario.of(crowded, TRICKLE, 16, PAGE, 20, slow).first(60);
        Outcome outcome = run(scenario, settings("policy=" + policy));
        assertThat(outcome.operations()).isEqualTo(60);
        assertThat(run(scenario, settings("policy=" + policy))).isEqualTo(outcome);
    }

    @Test
    void withoutADaemonItCountsAsAPlainPoolDoesAndEachWriteIsAStall() {
        Scenario scenario = scenario(TRICKLE, 1, STORE);
        Outcome outcome = run(scenario, settings("reclaimer=demand"));
        assertThat(outcome.faults()).isEqualTo(faultsOfAPlainPool(scenario)).isEqualTo(outcome.directReclaims());
        assertThat(outcome.stallNanos()).isCloseTo(outcome.storeWrites() * WRITE, withinPercentage(1));
        assertThat(outcome.busyNanos())
                .isCloseTo(outcome.stallNanos() + outcome.storeReads() * READ, withinPercentage(3));
    }

    @ParameterizedTest
    @CsvSource({
        "kswapd.min=8 kswapd.low=16 kswapd.high=24, kswapd.min=8 kswapd.low=400 kswapd.high=440",
        "reclaimer=lpet lpet.high=1016 lpet.low=1000, reclaimer=lpet lpet.high=624 lpet.low=584",
        "reclaimer=cachelib cachelib.lowEvictionAcWatermark=1 cachelib.highEvictionAcWatermark=2,"
                + "reclaimer=cachelib cachelib.lowEvictionAcWatermark=40 cachelib.promotionAcWatermark=42"
                + " cachelib.highEvictionAcWatermark=44",
        "reclaimer=xnu policy=xnu compressor.codec=none xnu.reserved=8 xnu.min=16 xnu.target=24,"
                + "reclaimer=xnu policy=xnu compressor.codec=none xnu.reserved=8 xnu.min=400 xnu.target=440"
    })
    void aReserveThatHoldsABurstTradesStallsForFaults(String small, String large) {
        Scenario scenario = scenario(BURSTS, 1, STORE);
        Outcome tight = run(scenario, settings(small));
        Outcome roomy = run(scenario, settings(large));
        assertThat(tight.stallNanos()).isGreaterThan(100 * WRITE);
        assertThat(roomy.stallNanos()).isZero();
        assertThat(roomy.faults()).isGreaterThan(tight.faults());
        assertThat(roomy.meanFreeFrames()).isBetween(tight.meanFreeFrames() + 100, 520.0);
        assertThat(roomy.p99Nanos()).isLessThan(tight.p99Nanos());
    }

    @Test
    void aDaemonWritesBesideTheThreadThatFaults() {
        Outcome outcome = run(scenario(TRICKLE, 1, STORE), settings(""));
        assertThat(outcome.directReclaims()).isZero();
        assertThat(outcome.busyNanos()).isLessThan(outcome.storeWrites() * WRITE / 4);
    }

    @Test
    void aDaemonWakesTooLateForAGapOfTwoFrames() {
        var instant = new StoreProfile(0, 0, StoreProfile.UNLIMITED, false);
        ConfigFile narrow = settings("kswapd.min=8 kswapd.low=10 kswapd.high=40");
        assertThat(run(scenario(new Arrivals.Steady(500_000), 1, instant), narrow)
                        .directReclaims())
                .isPositive();
        assertThat(run(scenario(TRICKLE, 1, instant), narrow).directReclaims()).isZero();
    }

    @Test
    void aFaultUnderXnuWaitsForTheDaemonsWriteInsteadOfMakingItsOwn() {
        String xnu = "reclaimer=xnu policy=xnu compressor.codec=none xnu.reserved=8 xnu.min=16 xnu.target=24";
        Scenario scenario = scenario(BURSTS, 1, STORE);
        Outcome waiting = run(scenario, settings(xnu));
        Outcome reclaiming = run(scenario, settings(xnu + " xnu.waitLimit=0"));
        assertThat(waiting.directReclaims()).isGreaterThan(2 * reclaiming.directReclaims());
    }

    @Test
    void threadsOverlapTheirLatenciesButShareTheBandwidth() {
        var flood = new Arrivals.Steady(10_000_000);
        ConfigFile demand = settings("reclaimer=demand");
        assertThat(run(scenario(flood, 4, STORE), demand).elapsedNanos())
                .isCloseTo(run(scenario(flood, 1, STORE), demand).elapsedNanos() / 4, withinPercentage(15));

        var narrow = new StoreProfile(0, 0, 1000L * PAGE, false);
        Outcome queued = run(scenario(flood, 4, narrow), demand);
        assertThat(queued.elapsedNanos())
                .isCloseTo((queued.storeReads() + queued.storeWrites()) * 1_000_000, withinPercentage(1));
        assertThat(queued.p99Nanos()).isCloseTo(queued.elapsedNanos(), withinPercentage(5));
    }

    @Test
    void defaultsThatGoByBytesAreThoseOfTheRealPageSize() {
        Scenario scenario = Scenario.of(WRITES, BURSTS, FRAMES, 1 << 16, 1, STORE);
        Watermarks real = WatermarkFormula.forPool(FRAMES, 1 << 16);
        String given = "kswapd.min=" + real.min() + " kswapd.low=" + real.low() + " kswapd.high=" + real.high();
        assertThat(run(scenario, settings(""))).isEqualTo(run(scenario, settings(given)));
    }

    @Test
    void swappinessMattersOnceThereAreBothKindsOfPage() {
        Scenario anonymous = scenario(TRICKLE, 1, STORE);
        Scenario mixed = anonymous.withFileShare(0.5);
        assertThat(mixed.filePages()).isCloseTo(anonymous.withFileShare(1).filePages() / 2, withinPercentage(5));
        assertThat(run(mixed, settings("policy=mglru mglru.swappiness=0")).faults())
                .isGreaterThan(run(mixed, settings("policy=mglru mglru.swappiness=100"))
                        .faults());
    }

    @Test
    void aFileShareHardlyChangesTheFaultsOfAPolicyThatIgnoresIt() {
        Scenario anonymous = scenario(TRICKLE, 1, STORE);
        ConfigFile fifo = settings("reclaimer=demand policy=fifo");
        assertThat(run(anonymous.withFileShare(0.3), fifo).faults())
                .isCloseTo(run(anonymous, fifo).faults(), withinPercentage(2));
    }

    @Test
    void theCompressorSparesTheStore() {
        Scenario scenario = scenario(TRICKLE, 1, STORE);
        Outcome plain = run(scenario, settings("reclaimer=xnu policy=xnu compressor.codec=none"));
        Outcome packed = run(scenario, settings("reclaimer=xnu policy=xnu"));
        assertThat(packed.storeReads()).isPositive().isLessThan(plain.storeReads());
        assertThat(packed.faults()).isGreaterThan(plain.faults());
    }

    @Test
    void compressorsQueueForTheProcessorsThatAreLeft() {
        Scenario flood =
                scenario(new Arrivals.Steady(1_000_000), 1, new StoreProfile(0, 0, StoreProfile.UNLIMITED, false));
        ConfigFile three = settings("reclaimer=xnu policy=xnu xnu.compressorThreads=3");
        assertThat(VirtualRun.of(flood, three, 5).elapsedNanos())
                .isLessThan(VirtualRun.of(flood, three, 2).elapsedNanos() * 2 / 3);
    }

    @Test
    void refusedSettingsAndAFullSwapAreThrown() {
        Scenario scenario = scenario(TRICKLE, 2, STORE);
        assertThatThrownBy(() -> run(scenario, settings("kswapd.high=5000")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("high watermark");
        assertThatThrownBy(() -> run(scenario, settings("swapLimit=1MiB"))).isInstanceOf(OutOfFramesException.class);
    }

    private static long faultsOfAPlainPool(Scenario scenario) {
        try (PagePool pool = scenario.size(PagePool.builder())
                        .reclaimer("demand")
                        .store("memory")
                        .open();
                Region region = pool.mapAnonymous((long) scenario.pages() * PAGE);
                Handle handle = pool.newHandle()) {
            for (int access : scenario.prelude()) {
                handle.getLong(region, (long) PageSequence.page(access) * PAGE);
            }
            long before = pool.statistics().faults();
            for (int operation = 0; operation < scenario.operations(); operation++) {
                handle.getLong(region, (long) scenario.page(operation) * PAGE);
            }
            return pool.statistics().faults() - before;
        }
    }

    private static Outcome run(Scenario scenario, ConfigFile settings) {
        return VirtualRun.of(scenario, settings, 2);
    }

    private static Scenario scenario(Arrivals arrivals, int threads, StoreProfile store) {
        return Scenario.of(WRITES, arrivals, FRAMES, PAGE, threads, store);
    }

    private static Excerpt excerpt(String generator) {
        return Excerpt.of(Workload.of(generator));
    }

    private static ConfigFile settings(String pairs) {
        ConfigFile settings = ConfigFile.NONE;
        for (String pair : pairs.split(" ", -1)) {
            int equals = pair.indexOf('=');
            settings = equals < 0 ? settings : settings.with(pair.substring(0, equals), pair.substring(equals + 1));
        }
        return settings;
    }
}
