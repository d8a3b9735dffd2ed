package io.pagelab.report.trend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.report.trend.Trend.Point;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Verdict;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulates rows of a suite of 20. The rates that it prints are those in docs/history.md. */
class CourseTest {
    private static final int ROWS = 20;
    private static final int SUITES = 1000;
    private static final int TRIALS = 1000;
    private static final double THRESHOLD = Math.log1p(0.05);

    private final Random random = new Random(1);

    /** With normal noise around a shape. */
    private Course course(int points, double noise, IntToDoubleFunction shape) {
        Trend trend = Trend.of(
                IntStream.range(0, points)
                        .mapToObj(x -> new Point(x, shape.applyAsDouble(x) + noise * random.nextGaussian()))
                        .toList(),
                1e-4,
                Verdict.FALSE_ALARM_RATE / ROWS);
        return new Course(trend, _ -> THRESHOLD);
    }

    private static double rate(String what, int trials, Predicate<Integer> happens) {
        double rate =
                (double) IntStream.range(0, trials).boxed().filter(happens).count() / trials;
        System.out.println(what + ": " + rate);
        return rate;
    }

    /** Noise as large as this leaves the threshold no part in holding the rate. */
    @ParameterizedTest
    @CsvSource({"6, 0.1, 0", "12, 0.1, 0", "40, 0.1, 0", "12, 0.02, 0.02", "40, 0.02, 0.02"})
    @Tag("slow")
    void fewUnchangedSuitesRaiseAnAlarm(int points, double noise, double outliers) {
        IntToDoubleFunction flat = _ -> random.nextDouble() < outliers ? 0.2 + random.nextDouble() : 0;

        double alarms = rate(
                "alarms " + points + " " + noise + " " + outliers,
                SUITES,
                _ -> IntStream.range(0, ROWS)
                        .anyMatch(_ -> course(points, noise, flat).verdict() == Verdict.REGRESSED));

        assertThat(alarms).isLessThanOrEqualTo(Verdict.FALSE_ALARM_RATE);
    }

    @ParameterizedTest
    @CsvSource({"10, 5, 0.1, 0.01", "12, 9, 0.1, 0.01", "12, 6, 0.2, 0.02", "40, 20, 0.1, 0.03", "8, 4, 0.3, 0.01"})
    void aStepIsCaught(int points, int at, double slowdown, double noise) {
        IntToDoubleFunction step = x -> x < at ? 0 : Math.log1p(slowdown);

        assertThat(rate(
                        "step " + points + " " + at + " " + slowdown + " " + noise,
                        TRIALS,
                        _ -> course(points, noise, step).verdict() == Verdict.REGRESSED))
                .isGreaterThan(0.95);
    }

    @Test
    void aClearStepIsPlacedExactly() {
        assertThat(rate("placed", TRIALS, _ -> {
                    var changes = course(12, 0.01, x -> x < 7 ? 0 : 0.15).changes();
                    return changes.size() == 1
                            && changes.getFirst().isStep()
                            && changes.getFirst().to().x() == 7;
                }))
                .isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({"12, 0, 0.01, 0.005", "40, 0, 0.005, 0.03", "40, 30, 0.015, 0.01", "20, 0, 0.04, 0"})
    void aCreepUnderTheThresholdIsCaught(int points, int start, double slope, double noise) {
        IntToDoubleFunction creep = x -> slope * Math.max(0, x - start);

        assertThat(rate("creep " + points + " " + start + " " + slope + " " + noise, TRIALS, _ -> {
                    Course course = course(points, noise, creep);
                    return course.verdict() == Verdict.REGRESSED
                            && !course.changes().isEmpty();
                }))
                .isGreaterThan(0.95);
    }

    @Test
    void smallStepsAddUpToOneCreep() {
        Course course = course(40, 0.001, x -> 0.03 * Math.floorDiv(x, 10));

        assertThat(course.changes()).singleElement().satisfies(creep -> {
            assertThat(creep.isStep()).isFalse();
            assertThat(creep.from().x()).isEqualTo(9);
            assertThat(creep.to().x()).isEqualTo(30);
            assertThat(creep.rise()).isCloseTo(0.09, within(0.003));
            assertThat(course.stands(creep)).isTrue();
        });
    }

    @Test
    void aSureStepUnderTheThresholdIsNoChange() {
        Course course = course(20, 0.001, x -> x < 10 ? 0 : 0.03);

        assertThat(course.trend().knots()).hasSize(4);
        assertThat(course.changes()).isEmpty();
        assertThat(course.verdict()).isEqualTo(Verdict.UNCHANGED);
    }

    @Test
    void aRegressionThatWasRevertedDoesNotStand() {
        Course course = course(12, 0.005, x -> x >= 4 && x < 8 ? 0.3 : 0);

        assertThat(course.changes()).extracting(shift -> shift.to().x()).containsExactly(4, 8);
        assertThat(course.changes()).noneMatch(course::stands);
        assertThat(course.verdict()).isEqualTo(Verdict.UNCHANGED);
    }

    @Test
    void aGainThatWasPartlyLostIsARegression() {
        Course course = course(18, 0.005, x -> x < 6 ? 0.5 : x < 12 ? 0 : 0.2);

        assertThat(course.regression().map(Shift::rise).orElseThrow()).isCloseTo(0.2, within(0.02));
    }

    @Test
    void anOutlierAnywhereNeitherMakesAStepNorHidesOne() {
        for (int place = 0; place < 14; place++) {
            int odd = place;
            assertThat(course(14, 0.01, x -> x == odd ? 1 : 0).changes())
                    .as("at %d", odd)
                    .isEmpty();
            assertThat(course(14, 0.01, x -> (x == odd ? 1 : 0) + (x < 7 ? 0 : 0.2))
                            .verdict())
                    .as("at %d", odd)
                    .isEqualTo(Verdict.REGRESSED);
        }
    }

    @Test
    void aNewLevelIsInconclusiveUntilThreePointsAgree() {
        assertThat(IntStream.rangeClosed(0, 3)
                        .mapToObj(slow ->
                                course(12, 0.005, x -> x < 12 - slow ? 0 : 0.5).verdict()))
                .containsExactly(Verdict.UNCHANGED, Verdict.INCONCLUSIVE, Verdict.INCONCLUSIVE, Verdict.REGRESSED);
    }

    @Test
    void aRowTooNoisyToShowTheThresholdIsNotCalledUnchanged() {
        assertThat(course(12, 0.1, _ -> 0).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    }

    @Test
    void anySeriesGetsAVerdictAndEveryRegressionAChange() {
        for (int trial = 0; trial < 5 * TRIALS; trial++) {
            int levels = 1 + random.nextInt(4);
            int run = 1 + random.nextInt(6);
            double[] heights = random.ints(30, 0, levels)
                    .mapToDouble(level -> 0.04 * level)
                    .toArray();
            Course course = course(6 + random.nextInt(24), 0.002 * random.nextInt(2), x -> heights[x / run]);

            assertThat(course.verdict() == Verdict.REGRESSED && course.changes().isEmpty())
                    .as("trial %d", trial)
                    .isFalse();
        }
    }
}
