package io.pagelab.report.sequential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.verdict.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shipped rule on suites drawn from real pairs of unchanged code, which scripts/measure-gate recorded. */
@Tag("slow")
class ResamplingTest {
    private static final int TRIALS = 10_000;
    private static final int ROWS = 20;

    private record Recorded(double logRatio, double seconds) {}

    private final Looks looks = new Looks(ROWS);
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(strings = {"pool", "example"})
    void unchangedSuitesRaiseAnAlarmInAtMostOneRunOfAHundred(String project) throws IOException {
        double share = shareOfRuns(project, 0, verdicts -> verdicts.contains(Verdict.REGRESSED));

        assertThat(share).isLessThanOrEqualTo(0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "example"})
    void oneRowThatIsATenthSlowerIsReportedInNineteenRunsOfTwenty(String project) throws IOException {
        double share = shareOfRuns(project, 0.10, verdicts -> verdicts.getLast() == Verdict.REGRESSED);

        assertThat(share).isGreaterThanOrEqualTo(0.95);
    }

    private double shareOfRuns(String project, double slowdown, Predicate<List<Verdict>> counts) throws IOException {
        List<Recorded> pairs = recordedOf(project);
        double share = (double) IntStream.range(0, TRIALS)
                        .filter(_ -> counts.test(run(pairs, Math.log1p(slowdown))))
                        .count()
                / TRIALS;
        System.out.printf("%s, %d pairs, slowdown %.2f: %.4f of runs%n", project, pairs.size(), slowdown, share);
        return share;
    }

    /** The last row is slowed. Each pair costs the default budget what it really took. */
    private List<Verdict> run(List<Recorded> pairs, double logSlowdown) {
        List<Evidence> rows = IntStream.range(0, ROWS)
                .mapToObj(_ -> new Evidence(looks, 0.05))
                .toList();
        List<Evidence> open = new ArrayList<>(rows);
        double secondsLeft = Rota.defaultBudget(ROWS).toSeconds();
        for (Optional<Evidence> next; (next = Rota.next(open, row -> row)).isPresent(); ) {
            Evidence row = next.get();
            Recorded pair = pairs.get(random.nextInt(pairs.size()));
            secondsLeft -= pair.seconds();
            if (secondsLeft < 0) {
                break;
            }
            // Sides are drawn by lot, so either sign was as likely. Early stopping leaves the record a little skewed.
            double noise = random.nextBoolean() ? pair.logRatio() : -pair.logRatio();
            row.add(noise + (row == rows.getLast() ? logSlowdown : 0));
            if (row.isSettled()) {
                open.remove(row);
            }
        }
        return rows.stream().map(Evidence::verdict).toList();
    }

    private static List<Recorded> recordedOf(String project) throws IOException {
        try (InputStream in = ResamplingTest.class.getResourceAsStream(project + "-pairs.tsv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split("\t"))
                    .map(cells -> new Recorded(Double.parseDouble(cells[0]), Double.parseDouble(cells[1])))
                    .toList();
        }
    }
}
