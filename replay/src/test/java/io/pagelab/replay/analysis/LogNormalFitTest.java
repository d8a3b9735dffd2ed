package io.pagelab.replay.analysis;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pagelab.replay.analysis.LogNormalFit.Quality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogNormalFitTest {
    @ParameterizedTest
    @CsvSource({"4, 1, 0", "1, 0.5, 0.02", "5, 2, 0.1", "7, 0.2, 0"})
    void theFitRecoversTheGeneratorsParameters(double mu, double sigma, double fresh) {
        LogNormalFit fit = fitOf("lognormal:accesses=200000,mu=" + mu + ",sigma=" + sigma + ",fresh=" + fresh);

        assertThat(fit.mu()).isCloseTo(mu, within(0.05));
        assertThat(fit.sigma()).isCloseTo(sigma, withinPercentage(3));
        assertThat(fit.fresh()).isCloseTo(fresh, within(0.005));
        assertThat(fit.quality()).isEqualTo(Quality.GOOD);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lognormal:fresh=0.03,accesses=100000",
                "zipf:pages=2000,accesses=100000",
                "uniform:pages=500,accesses=100000",
                "loop:pages=1011,accesses=20000",
                "loop:pages=1,accesses=2"
            })
    void theGeneratorOfAFitGivesTheCurveBack(String workload) {
        Analysis original = Analyses.of(workload);
        LogNormalFit fit = requireNonNull(original.fit());

        FaultCurve copy = Analyses.of(fit.generator()).curve();

        assertThat(fit.quality()).isNotEqualTo(Quality.POOR);
        assertThat(copy.accesses()).isEqualTo(original.curve().accesses());
        assertThat(copy.distinctPages()).isCloseTo(original.curve().distinctPages(), withinPercentage(4));
        double gap = 0;
        for (FaultCurve.Point expected : fit.curve()) {
            long faults = copy.faultsWith(expected.frames());
            assertThat(faults).as("%s", expected).isCloseTo(expected.faults(), withinPercentage(6));
            gap = Math.max(gap, (double) Math.abs(faults - original.curve().faultsWith(expected.frames())));
        }
        assertThat(gap / (double) original.curve().reuses()).isCloseTo(fit.gap(), within(0.01));
    }

    @Test
    void twoPeaksFitPoorly() {
        long[] byDistance = new long[5000];
        byDistance[3] = 100_000;
        byDistance[4000] = 100_000;

        LogNormalFit fit = new LogNormalFitter(new FaultCurve(byDistance)).fit(0);

        assertThat(fit.quality()).isEqualTo(Quality.POOR);
        assertThat(fit.gap()).isGreaterThan(0.2);
    }

    @Test
    void aWrongTailIsPoorHoweverFewAccessesItHolds() {
        long[] byDistance = new long[300];
        byDistance[1] = 10_000_000;
        byDistance[250] = 10_000;

        LogNormalFit fit = new LogNormalFitter(new FaultCurve(byDistance)).fit(0);

        assertThat(fit.factor()).isGreaterThan(2);
        assertThat(fit.quality()).isEqualTo(Quality.POOR);
    }

    @Test
    void withoutReuseThereIsNoFit() {
        assertThat(Analyses.of("scan:share=1,accesses=100").fit()).isNull();
    }

    private static LogNormalFit fitOf(String workload) {
        return requireNonNull(Analyses.of(workload).fit());
    }
}
