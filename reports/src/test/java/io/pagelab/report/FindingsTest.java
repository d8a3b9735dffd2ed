package io.pagelab.report;

import static io.pagelab.report.Samples.faults;
import static io.pagelab.report.Samples.score;
import static io.pagelab.report.Samples.stressTest;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.result.Part;
import io.pagelab.report.result.StressVerdict;
import io.pagelab.report.view.Bars;
import io.pagelab.report.view.Chart;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Graphic;
import io.pagelab.report.view.Report;
import io.pagelab.report.view.StressView;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FindingsTest {
    private static List<Finding> findings(Part part, String file) {
        return Samples.report(Map.of(part, file)).findings();
    }

    @Test
    void speedIsSetOnlyAgainstPeersThatDidTheSameWork() {
        String file = Samples.jmh(
                score("raw", 2, 100, 999),
                score("raw", 1, 100, 120),
                score("muninn", 1, 100, 25),
                score("muninn", 1, 10, 1.25),
                score("pagelab", 1, 50, 4),
                score("pagelab", 1, 10, 1.2),
                score("pagelab", 1, 100, 60));

        assertThat(findings(Part.BENCHMARKS, file))
                .extracting(Finding::text)
                .containsExactly(
                        "With all data resident, read reaches 60.0 million operations a second on 1 thread with clock:"
                                + " 2.40 times the speed of muninn (Neo4j's page cache) and 0.50 times the speed of raw"
                                + " (plain memory with no pool).",
                        "With 10% of the data resident, read reaches 1.20 million operations a second on 1 thread with"
                                + " clock: 0.96 times the speed of muninn (Neo4j's page cache; within the noise).");
    }

    @Test
    void theBestPolicyIsOneOfThePoolsByGeometricMean() {
        String file = Samples.replay(
                faults("t", "fifo", 10, 500),
                faults("t", "fifo", 50, 400),
                faults("t", "clock", 10, 900),
                faults("t", "clock", 50, 100),
                faults("t", "lru", 10, 400),
                faults("t", "lru", 50, 100),
                faults("t", "opt", 10, 100),
                faults("t", "opt", 50, 100));

        assertThat(findings(Part.REPLAY, file))
                .extracting(Finding::text)
                .containsExactly("On t, clock faults least of 2 policies: 50.0% more than exact LRU and 200% more than"
                        + " the optimum (geometric mean over 2 pool sizes).");
    }

    @Test
    void theSummaryCountsEveryCaseAndNamesTheWorst() {
        String file = Samples.jmh(
                score("pagelab", 1, 100, 60),
                score("muninn", 1, 100, 30),
                score("pagelab", 2, 100, 10),
                score("muninn", 2, 100, 40),
                score("raw", 2, 100, 999),
                score("pagelab", 1, 10, 0.05),
                score("muninn", 1, 10, 0.051));

        assertThat(findings(Part.BENCHMARKS, file))
                .extracting(Finding::text)
                .hasSize(3)
                .anyMatch(text -> text.contains("reaches 50,000 operations a second"))
                .endsWith("Of 3 cases, the pool is faster in 1, within the noise in 1 and slower in 1. Its worst is"
                        + " 0.25 times the speed, in read on 2 threads with 100% resident.");
    }

    @Test
    void manyPoliciesAreAllRankedAndOnlyTheOutstandingGetLines() {
        String file = Samples.replay(IntStream.range(0, 20)
                .mapToObj(row -> faults("t", row < 2 ? "opt" : "p" + row / 2, 10 + row % 2, row < 2 ? 100 : 900 - row))
                .toArray(String[]::new));
        List<Graphic> charts =
                Samples.report(Map.of(Part.REPLAY, file)).traces().getFirst().charts();

        assertThat(((Bars) charts.getFirst()).bars())
                .extracting(Bars.Bar::name)
                .containsExactly("p9", "p8", "p7", "p6", "p5", "p4", "p3", "p2", "p1");
        assertThat(((Chart) charts.getLast()).lines())
                .extracting(Chart.Line::name)
                .containsExactly("opt", "p1", "p7", "p8", "p9");
    }

    @Test
    void aRaceComesBeforeAllOtherAnswers() {
        assertThat(Samples.naming("peer").findings())
                .extracting(Finding::topic)
                .containsExactly(
                        "Benchmarks failed",
                        "Concurrency",
                        "Speed in memory",
                        "Speed under pressure",
                        "Against peer",
                        "Replacement");
    }

    @Test
    void manyPassedTestsAreFoldedAndAFailedOneNever() {
        String file = Samples.stress(IntStream.range(0, 30)
                .mapToObj(test -> stressTest("T" + test, test == 7 ? "failed" : "passed", test == 7 ? 1 : 0))
                .toArray(String[]::new));
        StressView stress = Samples.report(Map.of(Part.STRESS, file)).stress();

        assertThat(stress.listed()).extracting(StressVerdict::name).containsExactly("T7");
        assertThat(stress.folded()).hasSize(29);
    }

    @Test
    void aTieNamesNoWinner() {
        String file = Samples.replay(faults("t", "fifo", 10, 500), faults("t", "clock", 10, 500));

        assertThat(findings(Part.REPLAY, file))
                .extracting(Finding::text)
                .containsExactly("On t, both policies fault alike: 50.0 times in 100 accesses (with 10 frames).");
    }

    @Test
    void failedAndSkippedStressTestsComeFirst() {
        String file = Samples.stress(
                stressTest("a.b.Calm", "passed", 0),
                stressTest("a.b.Wide", "skipped", 0),
                stressTest("a.b.Torn", "failed", 2));
        Report report = Samples.report(Map.of(Part.STRESS, file));

        assertThat(report.stress().tests())
                .extracting(StressVerdict::name)
                .containsExactly("a.b.Torn", "a.b.Wide", "a.b.Calm");
        assertThat(report.findings())
                .containsExactly(new Finding(
                        "Concurrency",
                        Finding.Tone.BAD,
                        "A race was found: 1 of 3 stress tests saw a forbidden outcome: Torn. 1 was skipped."));
    }

    @Test
    void onlyARunInWhichEveryStressTestPassedIsGood() {
        String passed = stressTest("Calm", "passed", 0);
        String skipped = stressTest("Wide", "skipped", 0);
        Map<String, Finding.Tone> tones = Map.of(
                Samples.stress(passed), Finding.Tone.GOOD,
                Samples.stress(passed, skipped), Finding.Tone.DOUBTFUL,
                Samples.stress(passed, stressTest("Crash", "error", 0)), Finding.Tone.BAD,
                Samples.stress(skipped), Finding.Tone.BAD,
                Samples.stress(), Finding.Tone.BAD);

        tones.forEach((file, tone) -> assertThat(findings(Part.STRESS, file))
                .extracting(Finding::tone)
                .containsExactly(tone));
    }
}
