package io.pagelab.report.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.jmh.ScoreUnit;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated suites whose forks scatter log-normally. Each row's noise is drawn log-uniformly from a range. */
class FalseAlarmTest {
    private static final int TRIALS = Integer.getInteger("pagelab.trials", 600);
    private static final ScoreUnit NANOS = new ScoreUnit("ns/op", 1e-9, false);

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        "20, 1, 0.10, 0.10",
        "1, 2, 0.15, 0.15",
        "1, 3, 0.15, 0.15",
        "3, 3, 0.01, 0.20",
        "20, 2, 0.10, 0.10",
        "20, 2, 0.005, 0.20",
        "20, 3, 0.10, 0.10",
        "20, 3, 0.005, 0.20",
        "20, 5, 0.005, 0.20"
    })
    @Tag("slow")
    void unchangedCodeSeldomRaisesAnAlarm(int rows, int forks, double leastNoise, double mostNoise) {
        double rate = shareRegressed(rows, forks, leastNoise, mostNoise, 1);

        assertThat(rate).isLessThan(0.01 + 3 * Math.sqrt(0.01 / TRIALS));
    }

    @ParameterizedTest
    @CsvSource({"20, 5, 0.02, 1.1", "20, 3, 0.01, 1.1", "20, 2, 0.02, 1.4", "20, 1, 0.05, 2"})
    void oneSlowedRowIsCaught(int rows, int forks, double noise, double factor) {
        assertThat(shareRegressed(rows, forks, noise, noise, factor)).isGreaterThan(0.95);
    }

    private double shareRegressed(int rows, int forks, double leastNoise, double mostNoise, double factor) {
        JmhComparison comparison = new JmhComparison(Thresholds.of(0.05), 0.1);
        int alarms = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] noise = random.doubles(rows)
                    .map(x -> leastNoise * Math.pow(mostNoise / leastNoise, x))
                    .toArray();
            if (comparison
                            .judge(run(noise, forks, 1), run(noise, forks, factor))
                            .verdict()
                    == Verdict.REGRESSED) {
                alarms++;
            }
        }
        System.out.printf(
                "%d rows, %d forks, noise %s to %s, factor %s: %d of %d regressed%n",
                rows, forks, leastNoise, mostNoise, factor, alarms, TRIALS);
        return (double) alarms / TRIALS;
    }

    /** The first row is slower by the factor. */
    private Run<JmhRow> run(double[] noise, int forks, double factor) {
        return new Run<>(
                Path.of("simulated"),
                IntStream.range(0, noise.length)
                        .mapToObj(i -> row("A.m" + i, i == 0 ? factor : 1, noise[i], forks))
                        .toList());
    }

    private JmhRow row(String name, double time, double noise, int forks) {
        double[] times = new double[forks];
        Arrays.setAll(times, _ -> time * Math.pow(1 + noise, random.nextGaussian()));
        return new JmhRow(
                new RowKey(name, "avgt", 1, new TreeMap<>()),
                new JmhRow.Summary(Arrays.stream(times).average().orElseThrow(), NANOS, 0, forks, 0),
                Arrays.stream(times).mapToObj(List::of).toList(),
                List.of(),
                1,
                Map.of());
    }
}
