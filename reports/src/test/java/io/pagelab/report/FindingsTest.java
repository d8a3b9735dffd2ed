package io.pagelab.report;

import static io.pagelab.report.Samples.faults;
import static io.pagelab.report.Samples.score;
import static io.pagelab.report.Samples.stressTest;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.result.Part;
import io.pagelab.report.result.StressVerdict;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Report;
import java.util.List;
import java.util.Map;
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
                                + " 0.50 times the speed of raw and 2.40 times the speed of muninn.",
                        "With 10% of the data resident, read reaches 1.20 million operations a second on 1 thread with"
                                + " clock: 0.96 times the speed of muninn (within the noise).");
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
                .containsExactly("On t, clock is the best of 2 policies, with 3.00 times the faults of the optimum"
                        + " (geometric mean over 2 pool sizes). Exact LRU takes 2.00 times.");
    }

    @Test
    void aTieNamesNoWinner() {
        String file = Samples.replay(faults("t", "fifo", 10, 500), faults("t", "clock", 10, 500));

        assertThat(findings(Part.REPLAY, file))
                .extracting(Finding::text)
                .containsExactly(
                        "On t, fifo and clock tie for the fewest faults, with 50.0 faults per 100 accesses at 10 frames.");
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
                        "1 of 3 stress tests saw a forbidden outcome: Torn. 1 was skipped."));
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
