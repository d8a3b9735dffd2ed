package io.pagelab.report.compare;

import static io.pagelab.report.compare.Bench.compare;
import static io.pagelab.report.compare.Bench.json;
import static io.pagelab.report.compare.Bench.nanos;
import static io.pagelab.report.compare.KnownMistakesTest.verdicts;
import static io.pagelab.report.verdict.Verdict.INCONCLUSIVE;
import static io.pagelab.report.verdict.Verdict.MISSING;
import static io.pagelab.report.verdict.Verdict.NEW;
import static io.pagelab.report.verdict.Verdict.REGRESSED;
import static io.pagelab.report.verdict.Verdict.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgingTest {
    private static final String HEADER = "Benchmark  Mode  Cnt  Score  Error  Units\n";

    @ParameterizedTest
    @CsvSource({"100,UNCHANGED", "103,UNCHANGED", "104.8,INCONCLUSIVE", "110,REGRESSED", "130,REGRESSED", "90,IMPROVED"
    })
    void tightForksGiveAClearVerdict(double candidate, Verdict verdict) {
        assertThat(compare(nanos("a", 100), nanos("a", candidate)).verdict()).isEqualTo(verdict);
    }

    @Test
    void aLoneRowGetsWelchsInterval() {
        double[] forks = {Math.exp(-0.02), 1, Math.exp(0.02)};
        Bench row = Bench.of("a", "avgt", "ns/op", forks);

        Interval interval = compare(row, row).rows().getFirst().interval();

        // The tables give t = 3.747 for 4 degrees of freedom and one tail of 1 %.
        assertThat(Math.log1p(interval.high())).isCloseTo(3.747 * 0.02 * Math.sqrt(2.0 / 3), within(1e-5));
    }

    @Test
    void manyIterationsOfOneForkProveNothingAboutForks() {
        String baseline = HEADER + "Parser.a  avgt  200  100.000 ± 0.001  ns/op\n";

        Comparison slight = compare(baseline, baseline.replace("100.", "115."));

        assertThat(slight.verdict()).isEqualTo(INCONCLUSIVE);
        assertThat(slight.warnings()).singleElement().asString().contains("10.0%", "--fork-noise");
        assertThat(compare(baseline, baseline.replace("100.", "200.")).verdict())
                .isEqualTo(REGRESSED);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1,1000", "2,1", "2,2", "2,1000", "3,1000"})
    void aDoublingFailsHoweverFewTheForksAndManyTheRows(int forks, int rows) {
        assertThat(verdicts(compare(suite(forks, rows, 1), suite(forks, rows, 2))))
                .containsOnly(REGRESSED);
    }

    private static String suite(int forks, int rows, double scale) {
        return json(IntStream.range(0, rows)
                .mapToObj(row -> Bench.of(
                        "m" + row,
                        "avgt",
                        "ns/op",
                        IntStream.range(0, forks)
                                .mapToDouble(fork -> scale * (100 + fork * (5 - row % 5)))
                                .toArray()))
                .toArray(Bench[]::new));
    }

    @Test
    void theAdvisedForksDoSettleIt() {
        Comparison few = compare(scattered(100, 4), scattered(108, 4));
        int more = Integer.parseInt(few.rows().getFirst().note().replaceAll("\\D", ""));

        assertThat(few.verdict()).isEqualTo(INCONCLUSIVE);
        assertThat(more).isBetween(1, 10);
        assertThat(compare(scattered(100, 4 + more), scattered(108, 4 + more)).verdict())
                .isEqualTo(REGRESSED);
    }

    private static Bench scattered(double score, int forks) {
        return Bench.of(
                "a",
                "avgt",
                "ns/op",
                IntStream.range(0, forks)
                        .mapToDouble(fork -> score * (fork % 2 == 0 ? 0.95 : 1.05))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"0.001,0.002", "≈ 10⁻⁵,≈ 10⁻⁴", "? 10??,? 10??"})
    void roundingAloneIsNeitherARegressionNorAPass(String before, String after) {
        Comparison comparison = compare(
                HEADER + "Parser.a  avgt  5  " + before + "  s/op\n",
                HEADER + "Parser.a  avgt  5  " + after + "  s/op\n");

        assertThat(comparison.verdict()).isEqualTo(INCONCLUSIVE);
        assertThat(comparison.rows().getFirst().note()).contains("too few digits");
    }

    @Test
    void aScoreRoundedToZeroDiffersOnlyFromOneThatWouldShow() {
        String csv = "Benchmark,Mode,Threads,Score,Unit\norg.acme.Parser.a,avgt,1,0.000000,s/op\n";

        assertThat(compare(csv, json(nanos("a", 300))).verdict()).isEqualTo(INCONCLUSIVE);
        assertThat(compare(csv, json(nanos("a", 3000))).verdict()).isEqualTo(REGRESSED);
    }

    @Test
    void wildIterationsExcuseMuchButNoDoubling() {
        String baseline = HEADER + "Parser.a  ss  5  100.000 ± 900.000  ms/op\n";

        assertThat(compare(baseline, baseline.replace("100.", "170.")).verdict())
                .isEqualTo(INCONCLUSIVE);
        assertThat(compare(baseline, baseline.replace("100.", "200.")).verdict())
                .isEqualTo(REGRESSED);
    }

    @Test
    void shortenedNamesFindTheirOwnPackage() {
        String baseline = json(
                nanos("a", 10).with("benchmark", "org.acme.old.Parser.a").with("threads", 4),
                nanos("a", 500).with("benchmark", "org.acme.fast.Parser.a"));
        String candidate =
                HEADER + "o.a.fast.Parser.a  avgt  5  500.000  ns/op\no.a.old.Parser.a  avgt  5  30.000  ns/op\n";

        Comparison comparison = compare(baseline, candidate);

        assertThat(verdicts(comparison)).containsExactly(REGRESSED, INCONCLUSIVE);
        assertThat(comparison.rows().getFirst().key().label()).isEqualTo("org.acme.old.Parser.a (avgt, 4 threads)");
    }

    @Test
    void fullNamesMustAgreeInFull() {
        Bench moved = nanos("b", 10).with("benchmark", "acme.Parser.b");

        assertThat(verdicts(compare(json(nanos("a", 10), nanos("b", 10)), json(nanos("a", 10), moved))))
                .containsExactly(UNCHANGED, MISSING, NEW);
    }

    @Test
    void rowsWithOneKeyArePairedInTheirOrder() {
        Comparison comparison = compare(json(nanos("a", 10), nanos("a", 50)), json(nanos("a", 10), nanos("a", 99)));

        assertThat(verdicts(comparison)).containsExactly(UNCHANGED, REGRESSED);
        assertThat(comparison.warnings()).singleElement().asString().contains("in their order");
    }

    @Test
    void nothingInCommonIsNoPass() {
        assertThatThrownBy(() -> compare(nanos("a", 10), nanos("b", 10)))
                .hasMessageContainingAll("no row in common", "Parser.a", "Parser.b");
    }

    @Test
    void differencesBesideTheCodeAreWarnedOf() {
        Comparison comparison = compare(
                nanos("a", 10)
                        .with("jdkVersion", "21")
                        .with("jvmArgs", List.of("-Xmx1g", "-ea", "-Djava.io.tmpdir=/a"))
                        .allocating(8),
                nanos("a", 10)
                        .with("jdkVersion", "25")
                        .with("jvmArgs", List.of("-ea", "-Djava.io.tmpdir=/b", "-Xmx2g")));

        assertThat(comparison.warnings())
                .containsExactly(
                        "The runs differ in JDK: the baseline has 21; the candidate has 25.",
                        "The runs differ in JVM flags: the baseline has -Xmx1g; the candidate has -Xmx2g.",
                        "In 1 row only one side measured allocation, so it is not gated. Run both with -prof gc.");
    }
}
