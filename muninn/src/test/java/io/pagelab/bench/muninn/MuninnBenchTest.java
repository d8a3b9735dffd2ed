package io.pagelab.bench.muninn;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.bench.BenchRequest;
import io.pagelab.bench.BenchResult;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MuninnBenchTest {
    private static BenchRequest quickRequest() {
        return BenchRequest.detailed()
                .workload("uniform:pages=8000,accesses=400000")
                .threads(List.of(1, 3))
                .forks(1)
                .warmups(1)
                .iterations(2)
                .iterationTime(Duration.ofMillis(30));
    }

    /** Mixed work is what hangs if a write keeps its lock, and counts too many faults if writes pass for reads. */
    @Test
    @Tag("slow")
    void muninnMissesAsOftenAsItsMemoryDictates() throws Exception {
        BenchResult result = quickRequest()
                .benchmarks("mixed")
                .implementations(List.of("muninn"))
                .policies(List.of("clock", "mglru"))
                .plan()
                .run(null, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows()).hasSize(3 * 2).allSatisfy(row -> {
            double absent = 1 - row.resident() / 100.0;
            assertThat(row.policy()).isEqualTo("-");
            assertThat(row.missRatio()).isBetween(absent * 0.85, absent * 1.15);
        });
    }

    @Test
    void pagesThatAScanLoadsTogetherCountAsFaults() throws Exception {
        BenchResult result = quickRequest()
                .benchmarks("scan")
                .workload("loop:pages=4001,accesses=4001")
                .implementations(List.of("muninn"))
                .threads(List.of(1))
                .residentShares(List.of(10))
                .iterationTime(Duration.ofMillis(200))
                .plan()
                .run(null, (_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.rows())
                .singleElement()
                .satisfies(row -> assertThat(row.missRatio()).isGreaterThan(0.3));
    }

    @Test
    void muninnIsADefaultPeerThatKeepsItsFile() {
        assertThat(quickRequest().residentShares(List.of(100)).plan().notes())
                .anyMatch(note -> note.startsWith("muninn has no pin"))
                .allMatch(note -> note.contains("has no pin"));
        assertThat(quickRequest().store("memory").plan().notes())
                .anyMatch(note -> note.contains("muninn keeps its file"));
    }
}
