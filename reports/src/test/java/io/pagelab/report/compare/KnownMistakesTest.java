package io.pagelab.report.compare;

import static io.pagelab.report.compare.Bench.compare;
import static io.pagelab.report.compare.Bench.json;
import static io.pagelab.report.compare.Bench.nanos;
import static io.pagelab.report.compare.Bench.tight;
import static io.pagelab.report.verdict.Verdict.IMPROVED;
import static io.pagelab.report.verdict.Verdict.INCONCLUSIVE;
import static io.pagelab.report.verdict.Verdict.MISSING;
import static io.pagelab.report.verdict.Verdict.NEW;
import static io.pagelab.report.verdict.Verdict.REGRESSED;
import static io.pagelab.report.verdict.Verdict.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users of other gates have reported. The exit code of a regression is tested with the command. */
class KnownMistakesTest {
    static List<Verdict> verdicts(Comparison comparison) {
        return comparison.rows().stream().map(JudgedRow::verdict).toList();
    }

    @ParameterizedTest
    @CsvSource({"thrpt,ops/s,80", "avgt,ns/op,125", "sample,us/op,125", "ss,ms/op,125"})
    void theModeChoosesTheDirection(String mode, String unit, double slower) {
        Comparison slowed = compare(tight("a", mode, unit, 100), tight("a", mode, unit, slower));

        assertThat(slowed.verdict()).isEqualTo(REGRESSED);
        assertThat(slowed.rows().getFirst().interval().slowdown()).isCloseTo(0.25, within(1e-9));
        assertThat(compare(tight("a", mode, unit, slower), tight("a", mode, unit, 100))
                        .verdict())
                .isEqualTo(IMPROVED);
    }

    @Test
    void variantsOfParametersAndThreadsStayApart() {
        Map<String, String> small = Map.of("size", "1", "kind", "x");
        Map<String, String> large = Map.of("size", "9", "kind", "x");

        Comparison comparison = compare(
                json(
                        nanos("a", 10).with("params", small),
                        nanos("a", 90).with("params", large),
                        nanos("a", 40).with("params", small).with("threads", 4)),
                json(
                        nanos("a", 20).with("params", small).with("threads", 4),
                        nanos("a", 90).with("params", large),
                        nanos("a", 20).with("params", small)));

        assertThat(verdicts(comparison)).containsExactly(REGRESSED, UNCHANGED, IMPROVED);
    }

    @Test
    void everyModeOfAMethodShows() {
        Comparison comparison = compare(
                json(nanos("a", 10), tight("a", "sample", "ns/op", 10)),
                json(tight("a", "sample", "ns/op", 20), nanos("a", 10)));

        assertThat(verdicts(comparison)).containsExactly(UNCHANGED, REGRESSED);
    }

    @ParameterizedTest
    @CsvSource({
        "avgt,ns/op,2000,us/op,2",
        "avgt,ms/op,120000,min/op,2",
        "ss,hr/op,48,day/op,2",
        "thrpt,ops/s,2000,ops/ms,2",
        "thrpt,ops/sec,2,ops/min,120",
        "thrpt,ops/ns,2,ops/µs,2000"
    })
    void aChangeOfUnitIsNoChange(String mode, String unit, double score, String otherUnit, double otherScore) {
        Comparison comparison = compare(tight("a", mode, unit, score), tight("a", mode, otherUnit, otherScore));

        assertThat(comparison.verdict()).isEqualTo(UNCHANGED);
        assertThat(comparison.rows().getFirst().baseline().score()).isCloseTo(otherScore, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"avgt,ops/s", "avgt,B/op", "thrpt,ns/op", "thrpt,ops/week"})
    void anIncompatibleUnitIsRefused(String mode, String unit) {
        assertThatThrownBy(() -> compare(nanos("a", 1), tight("a", mode, unit, 1)))
                .isInstanceOf(ResultFileException.class)
                .hasMessageContainingAll("after", "[0].primaryMetric.scoreUnit", unit);
    }

    @Test
    void zeroIsJudgedByTheAbsoluteChange() {
        assertThat(compare(nanos("a", 0), nanos("a", 0)).verdict()).isEqualTo(UNCHANGED);
        assertThat(compare(nanos("a", 0), nanos("a", 5)).verdict()).isEqualTo(REGRESSED);
        assertThat(compare(nanos("a", 5), nanos("a", 0)).verdict()).isEqualTo(IMPROVED);
        assertThat(compare(tight("a", "thrpt", "ops/s", 5), tight("a", "thrpt", "ops/s", 0))
                        .verdict())
                .isEqualTo(REGRESSED);
        assertThat(compare(nanos("a", 0), Bench.of("a", "avgt", "ns/op", 0.1, 9))
                        .verdict())
                .isEqualTo(INCONCLUSIVE);
    }

    @Test
    void allocationIsGated() {
        Comparison comparison =
                compare(nanos("a", 10).allocating(0.001, 0.001), nanos("a", 10).allocating(16, 16));

        assertThat(comparison.rows().getFirst().timeVerdict()).isEqualTo(UNCHANGED);
        assertThat(comparison.verdict()).isEqualTo(REGRESSED);
    }

    @Test
    void aBenchmarkThatVanishesOrLosesItsScoreFails() {
        String both = json(nanos("a", 10), nanos("b", 10));

        assertThat(compare(both, json(nanos("a", 10))).verdict()).isEqualTo(MISSING);
        assertThat(compare(both, json(nanos("a", 10), nanos("b", Double.NaN))).verdict())
                .isEqualTo(MISSING);
        assertThat(MISSING.fails()).isTrue();
    }

    @Test
    void anExtraRowIsListedAndMovesNothing() {
        Comparison plain = compare(nanos("a", 10), nanos("a", 10));
        Comparison extra = compare(json(nanos("a", 10)), json(nanos("a", 10), nanos("b", 1e9)));

        assertThat(verdicts(extra)).containsExactly(UNCHANGED, NEW);
        assertThat(extra.rows().getFirst()).isEqualTo(plain.rows().getFirst());
        assertThat(extra.verdict()).isEqualTo(UNCHANGED);
    }

    @Test
    void theErrorIsOptional() {
        String text = "Benchmark  Mode  Cnt   Score   Error  Units\nParser.a   avgt    2  10.000          ns/op\n";
        String csv = "Benchmark,Mode,Threads,Samples,Score,Score Error (99.9%),Unit\nParser.a,avgt,1,2,20.0,,ns/op\n";

        assertThat(compare(text, csv).verdict()).isEqualTo(REGRESSED);
    }
}
