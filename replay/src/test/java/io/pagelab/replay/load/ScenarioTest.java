package io.pagelab.replay.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ScenarioTest {
    private static final long MILLISECOND = 1_000_000;
    private static final StoreProfile INSTANT = new StoreProfile(0, 0, StoreProfile.UNLIMITED, false);

    /** With 16 frames, and so a warm-up of 128 accesses. */
    private static Scenario of(String workload, int threads, StoreProfile store) {
        return Scenario.of(Excerpt.of(Workload.of(workload)), new Arrivals.Steady(1000), 16, 4096, threads, store);
    }

    /** Of 1,000 operations. */
    private static Outcome outcome(long reads, long writes, long stallMillis, long elapsedMillis) {
        return new Outcome(
                1000, reads, 0, stallMillis * MILLISECOND, reads, writes, 0, 0, elapsedMillis * MILLISECOND, 0);
    }

    @Test
    void burstsKeepTheMeanRateAndCrowdEachPeriodIntoItsStart() {
        Arrivals bursts = new Arrivals.Bursts(1000, Duration.ofMillis(20), Duration.ofMillis(100));

        assertThat(IntStream.of(0, 1, 99, 100, 1050).mapToLong(bursts::dueNanos))
                .containsExactly(0L, 200_000L, 19_800_000L, 100 * MILLISECOND, 1010 * MILLISECOND);
        Arrivals odd = new Arrivals.Bursts(77_777, Duration.ofNanos(1234), Duration.ofMillis(7));
        assertThat(IntStream.range(0, 100_000).mapToLong(odd::dueNanos).toArray())
                .isSorted();
    }

    @Test
    void theTwoPartsMakeUpTheWholeAndTheSecondWarmsUpOnTheEndOfTheFirst() {
        Scenario whole = of("uniform:pages=20,accesses=1128,writes=0.5", 1, INSTANT);
        Scenario first = whole.first(400);
        Scenario rest = whole.after(400);

        assertThat(accesses(first, 0, 400)).isEqualTo(accesses(whole, 0, 400));
        assertThat(accesses(rest, 0, rest.operations())).isEqualTo(accesses(whole, 400, 1000));
        assertThat(rest.prelude()).hasSize(20 + 128).endsWith(accesses(whole, 400 - 128, 400));
        assertThat(rest.dueNanos(0)).isZero();
        assertThat(whole.first(Duration.ofMillis(250)).operations()).isEqualTo(250);
        assertThat(whole.first(Duration.ofDays(1)).operations()).isEqualTo(1000);
    }

    @Test
    void aShortStretchStoresOnlyItsOwnPagesAndStillStartsWithAFullPool() {
        Scenario stretch =
                of("loop:pages=5000,accesses=5000", 1, INSTANT).after(1000).first(10);
        int[] filling = Arrays.copyOf(stretch.prelude(), stretch.pages());

        assertThat(stretch.pages()).isEqualTo(128 + 10 + 16);
        assertThat(Arrays.stream(filling).filter(PageSequence::isWrite).map(PageSequence::page))
                .containsExactlyElementsOf(IntStream.range(0, 138).boxed().toList());
        assertThat(stretch.page(9)).isEqualTo(137);
    }

    @Test
    void aRateAboveTheBandwidthIsNamed() {
        Scenario scenario = of("loop:pages=64,accesses=1128", 1, new StoreProfile(0, 0, 1 << 20, false));

        Overload overload = Overload.of(scenario, outcome(300, 212, 0, 2000)).orElseThrow();

        assertThat(Math.round(overload.mostRate())).isEqualTo(500);
        assertThat(overload.describe())
                .contains("above what the store can carry", "need 2.00 MiB a second, and its bandwidth is 1.00");
    }

    @Test
    void latencyLimitsEachThreadButWritesOnlyWhenItStallsForThem() {
        StoreProfile store = new StoreProfile(4 * MILLISECOND, 10 * MILLISECOND, StoreProfile.UNLIMITED, false);
        Scenario one = of("loop:pages=64,accesses=1128", 1, store);

        assertThat(Overload.of(one, outcome(500, 0, 0, 2000)).orElseThrow().describe())
                .contains("about 500", "latency holds a thread for 2 ms");
        assertThat(Overload.of(of("loop:pages=64,accesses=1128", 4, store), outcome(500, 0, 0, 2000)))
                .isEmpty();
        assertThat(Overload.of(one, outcome(100, 300, 0, 2000))).isEmpty();
        assertThat(Overload.of(one, outcome(100, 300, 1600, 2000))).isPresent();
    }

    @Test
    void aRunThatKeptPaceDisprovesAStoreThatWasMeasuredTooSlow() {
        Scenario scenario = of("loop:pages=64,accesses=1128", 1, new StoreProfile(0, 0, 1 << 20, true));

        assertThat(Overload.of(scenario, outcome(300, 212, 0, 1000))).isEmpty();
    }

    @Test
    void aStoreThatCatchesUpBetweenBurstsCarriesTheRate() {
        Scenario oneBurst = Scenario.of(
                Excerpt.of(Workload.of("loop:pages=64,accesses=1128")),
                new Arrivals.Bursts(100, Duration.ofSeconds(1), Duration.ofSeconds(10)),
                16,
                4096,
                1,
                new StoreProfile(0, 0, 1 << 20, false));

        assertThat(Overload.of(oneBurst, outcome(300, 212, 0, 2000))).isEmpty();
    }

    @Test
    void impossibleTermsAreRefused() {
        assertThatThrownBy(() -> new Arrivals.Steady(Double.NaN)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> new Arrivals.Bursts(1, Duration.ofSeconds(2), Duration.ofSeconds(1)))
                .hasMessageContaining("no longer than its period");
        assertThatThrownBy(() -> of("loop:accesses=100", 65, INSTANT)).hasMessageContaining("from 1 to 64 threads");
    }

    @Test
    void spansHaveThreeDigits() {
        assertThat(LongStream.of(0, 999, 1000, 12_549, 999_999, 100 * MILLISECOND, 7_200_000 * MILLISECOND)
                        .mapToObj(Spans::text))
                .containsExactly("0 ns", "999 ns", "1 us", "12.5 us", "1 ms", "100 ms", "7200 s");
    }

    private static int[] accesses(Scenario scenario, int from, int to) {
        return IntStream.range(from, to)
                .map(index -> PageSequence.access(scenario.page(index), scenario.isWrite(index)))
                .toArray();
    }
}
