package io.pagelab.report.sequential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.report.verdict.Verdict;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EvidenceTest {
    private static final double THRESHOLD = 0.05;

    private final Looks looks = new Looks(1);
    private final Random random = new Random(1);

    static Stream<Named<ToDoubleFunction<Random>>> noiseOfOneFork() {
        return Stream.of(
                Named.of("normal", random -> 0.15 * random.nextGaussian()),
                Named.of("Cauchy", random -> 0.05 * random.nextGaussian() / random.nextGaussian()),
                Named.of("now and then twice as slow", random -> (random.nextInt(8) / 7) * 0.7));
    }

    @ParameterizedTest
    @MethodSource("noiseOfOneFork")
    void repeatedLooksKeepTheFalseAlarmRate(ToDoubleFunction<Random> fork) {
        assertThat(falseAlarmRate(fork)).isLessThanOrEqualTo(0.01);
    }

    /** The worst case known: a quarter of the pairs lie at each end, which is about where the trimming cuts. */
    @Test
    void forksOfTwoEquallyLikelyKindsAtMostDoubleIt() {
        assertThat(falseAlarmRate(random -> random.nextInt(2) * 0.3 + 0.002 * random.nextGaussian()))
                .isLessThanOrEqualTo(0.02);
    }

    @Test
    void theEstimateIsTheTrimmedMeanWithItsWinsorisedError() {
        Evidence evidence = of(0.9, 0.1, -0.5, 0.3, 0.2);

        // Kept: 0.1, 0.2 and 0.3. Winsorised squares: 0.04. The t quantile of 0.01 / 15 with 3 degrees is 11.725.
        double reach = 11.725 * Math.sqrt((0.01 + 0.04 * 5 / 3) / 3 / 5);
        assertThat(Math.log1p(evidence.interval().slowdown())).isCloseTo(0.2, within(1e-12));
        assertThat(Math.log1p(evidence.interval().high())).isCloseTo(0.2 + reach, within(1e-3));
    }

    @Test
    void aDoublingSettlesAtTheFirstLookAndOneWildPairNever() {
        Evidence doubled = settle(() -> Math.log(2) + 0.02 * random.nextGaussian());
        Evidence wild = of(2.0);
        IntStream.range(0, 15).forEach(_ -> wild.add(0.01 * random.nextGaussian()));

        assertThat(doubled.pairs()).isEqualTo(4);
        assertThat(doubled.verdict()).isEqualTo(Verdict.REGRESSED);
        assertThat(wild.verdict()).isEqualTo(Verdict.UNCHANGED);
    }

    @Test
    void aClearRowStopsOnlyAtALook() {
        Evidence five = of(0.7, 0.7, 0.7, 0.7, 0.7);

        assertThat(five.verdict()).isEqualTo(Verdict.REGRESSED);
        assertThat(five.isSettled()).isFalse();
    }

    @Test
    void thePairsSaidToSettleARowDoSettleIt() {
        double[] pattern = {0.1, -0.1, 0.05, -0.05, 0, 0.15, -0.15, 0.02, -0.02, 0};
        Evidence evidence = of(pattern);
        int more = evidence.pairsToSettle().orElseThrow();
        assertThat(evidence.verdict()).isEqualTo(Verdict.INCONCLUSIVE);

        IntStream.range(0, more / 2).forEach(pair -> evidence.add(pattern[pair % pattern.length]));
        assertThat(evidence.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        IntStream.range(more / 2, more).forEach(pair -> evidence.add(pattern[pair % pattern.length]));
        assertThat(evidence.verdict()).isEqualTo(Verdict.UNCHANGED);
    }

    @Test
    void theDetectableSlowdownIsDetectedNineteenTimesInTwenty() {
        Function<Double, Evidence> run =
                slowdown -> of(DoubleStream.generate(() -> Math.log1p(slowdown) + 0.1 * random.nextGaussian())
                        .limit(30)
                        .toArray());

        long detected =
                IntStream.range(0, 2000).mapToDouble(_ -> run.apply(0.0).detectableSlowdown()).average().stream()
                        .flatMap(slowdown -> DoubleStream.generate(
                                        () -> run.apply(slowdown).interval().low())
                                .limit(2000))
                        .filter(low -> low > 0)
                        .count();

        assertThat(detected / 2000.0).isBetween(0.90, 0.98);
    }

    @Test
    void aSuspectRowGetsMorePairsButStarvesNoOther() {
        Evidence suspect = of(0.2);
        Evidence quiet = of(0);
        for (int pair = 0; pair < 48; pair++) {
            Evidence next = Rota.next(List.of(suspect, quiet), row -> row).orElseThrow();
            next.add(next == suspect ? 0.2 : 0);
        }

        assertThat(List.of(suspect.pairs(), quiet.pairs())).containsExactly(40, 10);
    }

    private double falseAlarmRate(ToDoubleFunction<Random> fork) {
        return IntStream.range(0, 3000)
                .mapToObj(_ -> settle(() -> fork.applyAsDouble(random) - fork.applyAsDouble(random)))
                .mapToInt(evidence -> evidence.verdict() == Verdict.REGRESSED ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private Evidence of(double... logRatios) {
        Evidence evidence = new Evidence(looks, THRESHOLD);
        DoubleStream.of(logRatios).forEach(evidence::add);
        return evidence;
    }

    private Evidence settle(DoubleSupplier pairs) {
        Evidence evidence = of();
        while (!evidence.isSettled()) {
            evidence.add(pairs.getAsDouble());
        }
        return evidence;
    }
}
