package io.pagelab.replay;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.pagelab.replay.trace.TraceOptions;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Real traces against the counts of an independent model. */
class CorpusTest {
    private static final List<String> POLICIES = List.of("opt", "lru", "fifo", "clock", "clock-cold");

    @TestFactory
    Stream<DynamicTest> everyRowGivesTheListedCounts() throws IOException {
        Path folder = folder();
        List<String> lines = Files.readAllLines(folder.resolve("expected.tsv"));
        List<String> header = List.of(lines.getFirst().split("\t"));
        List<UnaryOperator<String>> rows = lines.stream()
                .skip(1)
                .<UnaryOperator<String>>map(line -> column -> line.split("\t")[header.indexOf(column)])
                .toList();
        assertThat(rows).isNotEmpty();
        return rows.stream()
                .map(row -> dynamicTest(row.apply("trace") + " " + row.apply("frames"), () -> check(folder, row)));
    }

    @Test
    void oneTraceInThreeFormatsFaultsAlikeUnderEveryPolicy() {
        List<String> traces = Stream.of(".txt", ".csv.gz", ".oracleGeneral.bin.zst")
                .map(ending -> folder().resolve("cloudPhysicsIO" + ending).toString())
                .toList();
        // Some policies spare dirty pages, and only the CSV file says what was written.
        WorkloadOptions readsOnly =
                WorkloadOptions.DEFAULT.withTrace(new TraceOptions(null, "lbn", "none", null, false));
        List<ReplayResult> results = Replays.results(Replay.builder()
                .traces(traces)
                .policies(Replay.policies())
                .frames(List.of("10%"))
                .options(readsOnly));

        assertThat(results.stream().collect(groupingBy(ReplayResult::policy, mapping(ReplayResult::faults, toList()))))
                .hasSameSizeAs(Replay.policies())
                .allSatisfy((policy, faults) ->
                        assertThat(faults).as(policy).hasSize(3).containsOnly(faults.getFirst()));
    }

    @Test
    void theScsiCodesOfARealTableAreItsReadsAndWrites() {
        String trace = folder().resolve("cloudPhysicsIO.csv.gz").toString();

        assertThat(Accesses.of(Workload.of(trace, WorkloadOptions.DEFAULT.withColumn("lbn"))))
                .filteredOn(Accesses.Access::write)
                .hasSize(66_898);
    }

    private static Path folder() {
        String corpus = System.getProperty("pagelab.corpus", "");
        assumeFalse(corpus.isEmpty(), "-Dpagelab.corpus names no folder of real traces");
        return Path.of(corpus, "traces");
    }

    private static void check(Path folder, UnaryOperator<String> row) {
        String trace = folder.resolve(row.apply("trace")).toString();
        // Every other format is told from the content.
        WorkloadOptions options = row.apply("format").equals("cache2k")
                ? WorkloadOptions.DEFAULT.withFormat("cache2k")
                : WorkloadOptions.DEFAULT;
        List<ReplayResult> results =
                Replays.results(Replays.of(trace, POLICIES, row.apply("frames")).options(options));

        assertThat(results).extracting(ReplayResult::policy).isEqualTo(POLICIES);
        assertThat(results.getFirst().accesses()).hasToString(row.apply("accesses"));
        assertThat(results.getFirst().distinctPages()).hasToString(row.apply("distinct"));
        SoftAssertions.assertSoftly(softly -> results.forEach(
                result -> softly.assertThat(result.faults()).as("%s", result).hasToString(row.apply(result.policy()))));
    }
}
