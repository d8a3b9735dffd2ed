package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Real traces against the counts of an independent model. */
class CorpusTest {
    private static final List<String> POLICIES = List.of("opt", "lru", "fifo", "clock", "clock-cold");

    @TestFactory
    Stream<DynamicTest> everyRowInAKnownFormatGivesTheListedCounts() throws IOException {
        String corpus = System.getProperty("pagelab.corpus", "");
        assumeFalse(corpus.isEmpty(), "-Dpagelab.corpus names no folder of real traces");
        Path folder = Path.of(corpus, "traces");
        List<String> lines = Files.readAllLines(folder.resolve("expected.tsv"));
        List<String> header = List.of(lines.getFirst().split("\t"));
        List<UnaryOperator<String>> rows = lines.stream()
                .skip(1)
                .<UnaryOperator<String>>map(line -> column -> line.split("\t")[header.indexOf(column)])
                .filter(row -> TraceFormat.names().contains(row.apply("format")))
                .toList();
        assertThat(rows).isNotEmpty();
        return rows.stream()
                .map(row -> dynamicTest(row.apply("trace") + " " + row.apply("frames"), () -> check(folder, row)));
    }

    private static void check(Path folder, UnaryOperator<String> row) {
        String trace = folder.resolve(row.apply("trace")).toString();
        List<ReplayResult> results = Replays.results(Replays.of(trace, POLICIES, row.apply("frames"))
                .options(WorkloadOptions.DEFAULT.withFormat(row.apply("format"))));

        assertThat(results).extracting(ReplayResult::policy).isEqualTo(POLICIES);
        assertThat(results.getFirst().accesses()).hasToString(row.apply("accesses"));
        assertThat(results.getFirst().distinctPages()).hasToString(row.apply("distinct"));
        SoftAssertions.assertSoftly(softly -> results.forEach(
                result -> softly.assertThat(result.faults()).as("%s", result).hasToString(row.apply(result.policy()))));
    }
}
