package io.pagelab.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.replay.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
    /** A peer with a memory limit takes Muninn's place. */
    private static final List<String> WITH_TWO_PEERS = List.of("pagelab", "faulting", "raw");

    static Stream<Arguments> badRequests() {
        return Stream.of(
                arguments(Quick.request().benchmarks("raed"), "choose from read, write, mixed, scan"),
                arguments(Quick.request().benchmarks("read,wirte"), "no benchmark matches"),
                arguments(Quick.request().benchmarks("read("), "not a regular expression"),
                arguments(Quick.request().implementations(List.of("mmpa")), "mmap, caffeine"),
                arguments(Quick.request().profile("cycles"), "cpu, alloc, wall"),
                arguments(Quick.request().implementations(List.of("muninn")), "-Pmuninn"),
                arguments(Quick.request().policies(List.of("lru")), "mglru"),
                arguments(Quick.request().store("tape"), "memory"),
                arguments(Quick.request().threads(List.of(1, 0)), "thread count must be from 1"),
                arguments(Quick.request().residentShares(List.of(0)), "from 1 to 100, not 0"),
                arguments(Quick.request().residentShares(List.of(101)), "from 1 to 100, not 101"),
                arguments(Quick.request().residentShares(List.of(1)).threads(List.of(8)), "10 frames"),
                arguments(
                        Quick.request().implementations(List.of("raw")).residentShares(List.of(50)), "no memory limit"),
                arguments(Quick.request().forks(0), "forks"),
                arguments(Quick.request().iterations(0), "iterations"),
                arguments(Quick.request().warmups(-1), "warm-ups"),
                arguments(Quick.request().iterationTime(Duration.ZERO), "millisecond"),
                arguments(Quick.request().workload("missing.txt"), "missing.txt: no such file"),
                arguments(Quick.request().workload("zipf:pages=0"), "pages"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("badRequests")
    void badInputIsRefusedWithItsCause(BenchRequest request, String cause) {
        assertThatThrownBy(request::plan).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
    }

    @Test
    void aMalformedTraceIsBadInput(@TempDir Path folder) throws Exception {
        Path trace = Files.writeString(folder.resolve("trace.txt"), "1\n2\nthree\n");

        assertThatThrownBy(Quick.request().workload(trace.toString())::plan)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("trace.txt", "three");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                    read;            read
                    scan,write;      write scan
                    ^..a;            read scan
                    pin;             pin
                    tlb;             tlbHit tlbMiss
                    micro.Batching;  freeBatch1 freeBatch8 freeBatch64
                    ^(read|mixed)$;  read mixed
                    PageAccess.scan; scan
                    """)
    void wordsAndExpressionsSelectBenchmarks(String word, String expected) {
        assertThat(Selection.benchmarks(word)).containsExactly(expected.split(" "));
    }

    @Test
    void rivalsAreNeighboursAndRoundsAlternate() {
        BenchPlan plan = Quick.request()
                .implementations(WITH_TWO_PEERS)
                .policies(List.of("clock", "mglru", "clock"))
                .residentShares(List.of(100, 10))
                .forks(2)
                .plan();

        List<String> round = List.of(
                "read, pagelab clock, 100 % resident",
                "read, pagelab mglru, 100 % resident",
                "read, faulting, 100 % resident",
                "read, raw, 100 % resident",
                "read, pagelab clock, 10 % resident",
                "read, pagelab mglru, 10 % resident",
                "read, faulting, 10 % resident");
        assertThat(plan.schedule())
                .extracting(ForkJob::description)
                .isEqualTo(
                        Stream.concat(round.stream(), round.reversed().stream()).toList());
        assertThat(plan.notes()).containsExactly("raw has no memory limit, so it runs at 100 % resident only.");
    }

    @Test
    void whatTheDefaultsCannotRunIsLeftOutWithANote() {
        BenchPlan plan = BenchRequest.detailed()
                .workload("loop:pages=40,accesses=400")
                .threads(List.of(1))
                .plan();

        assertThat(plan.schedule())
                .extracting(job -> job.variant().impl())
                .containsOnly("pagelab", "raw", "mmap", "caffeine");
        assertThat(plan.schedule()).extracting(job -> job.variant().resident()).containsOnly(100, 50);
        assertThat(plan.notes())
                .anyMatch(note -> note.startsWith("muninn is left out"))
                .anyMatch(note -> note.contains("10 % of the workload's 40 pages"));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 96})
    void theOverviewCoversEverythingWithinItsBudget(int cores) {
        BenchRequest request = BenchRequest.overview().implementations(WITH_TWO_PEERS);
        request.cores = cores;

        BenchPlan plan = request.plan();

        assertThat(plan.schedule())
                .hasSize(4 * (3 + 2 * 4))
                .allSatisfy(job -> assertThat(job.threads()).containsExactly(1, cores, 2 * cores));
        assertThat(plan.estimatedDuration()).isLessThanOrEqualTo(Duration.ofSeconds(330));
    }

    @Test
    void theOverviewShortensItsIterationsForTheLargestWorkload() {
        BenchRequest request =
                BenchRequest.overview().implementations(WITH_TWO_PEERS).workload("loop:pages=200000,accesses=200000");
        request.cores = 2;

        BenchPlan plan = request.plan();

        assertThat(plan.estimatedDuration()).isLessThanOrEqualTo(Duration.ofSeconds(330));
        assertThat(plan.notes()).anyMatch(note -> note.startsWith("Only the first 131072 accesses"));
    }

    @Test
    void microbenchmarksRunOnceAndOnlyOnRequest() {
        BenchRequest request = Quick.request().residentShares(List.of(100, 10));

        assertThat(request.benchmarks("micro").plan().schedule())
                .extracting(ForkJob::description)
                .isEqualTo(Benchmarks.MICRO);
        assertThat(request.benchmarks(null).plan().schedule()).noneMatch(ForkJob::isMicro);
    }

    @Test
    void theDetailedPresetSpendsItsTimeOnForksWhenRowsAreFew() {
        BenchRequest request = BenchRequest.detailed().workload(Quick.WORKLOAD).implementations(WITH_TWO_PEERS);
        request.cores = 6;
        assertThat(request.plan().schedule())
                .doesNotHaveDuplicates()
                .allSatisfy(job -> assertThat(job.threads()).containsExactly(1, 2, 4, 6, 12));

        request.benchmarks("read").threads(List.of(1, 2)).residentShares(List.of(100));
        assertThat(request.plan().schedule()).hasSize(5 * 3);
    }
}
