package io.pagelab.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchRunTest {
    @TempDir
    Path folder;

    @Test
    @Tag("slow")
    void everyBenchmarkMissesAsOftenAsItsMemoryDictates() throws Exception {
        BenchResult result = Quick.request()
                .benchmarks("read,write,mixed,scan")
                .implementations(List.of("pagelab"))
                .threads(List.of(2))
                .residentShares(List.of(100, 10))
                .plan()
                .run(null, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows())
                .extracting(BenchRow::benchmark)
                .containsExactly("read", "read", "write", "write", "mixed", "mixed", "scan", "scan");
        assertThat(result.rows()).allSatisfy(row -> {
            assertThat(row.opsPerSecond()).isPositive();
            if (row.resident() == 100) {
                assertThat(row.missRatio()).isZero();
            } else if (row.benchmark().equals("scan")) {
                // Threads may share their faults, or read ahead what leaves again before they reach it.
                assertThat(row.missRatio()).isPositive();
            } else {
                // Uniform keys miss nine times in ten under any policy, and now and then look like a scan.
                assertThat(row.missRatio()).isBetween(0.8, 1.2);
            }
        });
    }

    @Test
    @Tag("slow")
    void forksMergeIntoOneFileInJmhsFormat() throws Exception {
        Path output = folder.resolve("new folder");
        List<Double> progress = new ArrayList<>();

        BenchResult result = Quick.request()
                .implementations(List.of("pagelab", "raw"))
                .policies(List.of("clock"))
                .threads(List.of(2, 1))
                .forks(2)
                .plan()
                .run(output, (_, share) -> progress.add(share));

        assertThat(result.rows())
                .extracting(BenchRow::impl, BenchRow::policy, BenchRow::threads, BenchRow::forks, BenchRow::missRatio)
                .containsExactly(
                        tuple("pagelab", "clock", 1, 2, 0.0),
                        tuple("raw", "-", 1, 2, null),
                        tuple("pagelab", "clock", 2, 2, 0.0),
                        tuple("raw", "-", 2, 2, null));
        assertThat(progress).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
        JsonNode json = Quick.resultsIn(output);
        assertThat(json).hasSize(4);
        for (int i = 0; i < json.size(); i++) {
            assertSameRow(json.get(i), result.rows().get(i));
        }
        assertThat(output.resolve("jmh.log")).content().contains("read, raw, 100 % resident, fork 2 of 2", "Iteration");
        assertThat(output.toFile().list()).containsExactlyInAnyOrder("jmh.json", "jmh.log");
    }

    private static void assertSameRow(JsonNode json, BenchRow row) {
        assertThat(json.get("benchmark").asText()).endsWith(".read");
        assertThat(json.get("mode").asText()).isEqualTo("thrpt");
        assertThat(json.get("threads").asInt()).isEqualTo(row.threads());
        assertThat(json.get("forks").asInt()).isEqualTo(2);
        assertThat(json.at("/params/impl").asText()).isEqualTo(row.impl());
        assertThat(json.at("/params/policy").asText()).isEqualTo(row.policy());
        assertThat(json.at("/params/resident").asText()).isEqualTo("100");
        assertThat(json.at("/params/workload").asText()).isEqualTo(Quick.WORKLOAD);
        assertThat(json.at("/primaryMetric/scoreUnit").asText()).isEqualTo("ops/s");
        assertThat(json.at("/primaryMetric/score").asDouble()).isEqualTo(row.opsPerSecond());
        assertThat(json.at("/primaryMetric/scoreError").asDouble()).isEqualTo(row.error());
        assertThat(json.at("/primaryMetric/rawData"))
                .hasSize(2)
                .allSatisfy(fork -> assertThat(fork).hasSize(2));
        assertThat(json.at("/secondaryMetrics/gc.alloc.rate.norm/score").asDouble(-1))
                .isEqualTo(row.bytesPerOp());
        assertThat(json.get("secondaryMetrics").has("missRatio")).isEqualTo(row.missRatio() != null);
    }

    @Test
    void aTraceRunsOnTheMemoryStoreAndItsNameStaysText() throws Exception {
        Path trace = folder.resolve("a trace, [1] {x} & y.txt");
        Files.write(
                trace,
                IntStream.range(0, 500).mapToObj(i -> "" + i * 1_000_003L).toList());

        BenchResult result = Quick.request()
                .benchmarks("mixed")
                .implementations(List.of("pagelab"))
                .policies(List.of("mglru"))
                .store("memory")
                .residentShares(List.of(10))
                .workload(trace.toString())
                .plan()
                .run(folder, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows()).singleElement().satisfies(row -> {
            assertThat(row.missRatio()).isGreaterThan(0.5);
            assertThat(row.error()).as("two iterations give no interval").isNull();
        });
        JsonNode params = Quick.resultsIn(folder).at("/0/params");
        assertThat(params.get("workload").asText()).isEqualTo(trace.toString());
        assertThat(params.get("store").asText()).isEqualTo("memory");
    }

    @Test
    @Tag("slow")
    void aBrokenForkIsNamedAndEveryFinishedRowIsKept() throws Exception {
        List<String> implementations = List.of("corrupting", "faulting", "dying", "throwing", "raw");

        BenchResult result = Quick.request()
                .implementations(implementations)
                .threads(List.of(1, 2, 3))
                .plan()
                .run(folder, (_, _) -> {});

        assertThat(result.failures())
                .extracting(BenchFailure::message)
                .satisfiesExactly(
                        message -> assertThat(message)
                                .startsWith("read, corrupting, 100 % resident, threads [2, 3]: wrong data: page 0"),
                        message -> assertThat(message)
                                .contains("faulting")
                                .endsWith("7 faults although every page fits in memory"),
                        message -> assertThat(message).contains("dying", "exit code 42"),
                        message -> assertThat(message).contains("throwing").endsWith("the disk is gone"));
        assertThat(result.rows())
                .filteredOn(row -> row.threads() == 1)
                .extracting(BenchRow::impl)
                .isEqualTo(implementations);
        assertThat(result.rows())
                .filteredOn(row -> row.threads() > 1)
                .extracting(BenchRow::impl)
                .containsExactly("raw", "raw");
        assertThat(Quick.resultsIn(folder)).hasSize(7);
    }

    @Test
    void anOutputFolderThatCannotBeMadeFailsBeforeTheFirstFork() throws Exception {
        Path file = Files.createFile(folder.resolve("file"));
        List<String> started = new ArrayList<>();

        assertThatIOException().isThrownBy(() -> Quick.request().plan().run(file, (what, _) -> started.add(what)));
        assertThat(started).isEmpty();
    }
}
