package io.pagelab.replay.study;

import static io.pagelab.replay.study.Requests.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StudiesTest {
    private static final ObjDoubleConsumer<String> SILENT = (doing, share) -> {};

    static Stream<String> inVirtualTime() {
        return Studies.names().stream()
                .filter(name -> Studies.describe(name).options().contains("--trace"))
                .filter(name -> !Studies.describe(name).options().contains("--time"));
    }

    @ParameterizedTest
    @MethodSource("inVirtualTime")
    void theSeedAloneDecidesTheResult(String name) {
        String trace = "zipf:pages=12,accesses=300";
        StudyResult result = run(name, trace, 7, null);

        assertThat(result).isEqualTo(run(name, trace, 7, null));
        assertThat(result.rows())
                .isNotEmpty()
                .isNotEqualTo(run(name, trace, 8, null).rows());
        assertThat(result.findings()).isNotEmpty();
        assertThat(result.figures())
                .isNotEmpty()
                .allMatch(figure -> !figure.series().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("inVirtualTime")
    void oneAccessIsEnoughToRun(String name) {
        assertThat(run(name, "loop:accesses=1").toString()).doesNotContain("NaN", "Infinity");
    }

    @Test
    void beladyShowsTheClassicAnomalyOnTheRealPool() {
        StudyResult result = run("belady", null);

        assertThat(rows(result, BeladyStudy.Row.class))
                .filteredOn(row -> row.frames() == 3 || row.frames() == 4)
                .map(row -> row.policy() + " " + row.faults() + (row.anomaly() ? "!" : ""))
                .containsExactly("fifo 9,fifo 10!,clock 9,clock 10!,clock-cold 10,clock-cold 8,lru 10,lru 8,opt 7,opt 6"
                        .split(","));
        assertThat(result.figures().getFirst().series())
                .map(Figure.Series::name)
                .containsExactly("fifo = clock", "clock-cold = lru", "opt", "anomaly");
        assertThat(result.findings().getFirst().text()).contains("9 faults with 3 frames, but 10 with 4");
        assertThat(result.findings().getLast()).isEqualTo(new Conclusion("opt", true, "No anomaly at any size."));
    }

    @Test
    void beladyKeepsToItsEffortAndThenClaimsNothing() {
        StudyResult result = run("belady", "loop:pages=1000,accesses=100000", 1, 1, "fifo");

        assertThat(result.rows()).hasSize(10);
        assertThat(result.findings())
                .singleElement()
                .matches(finding -> !finding.conclusive() && finding.text().contains("among the 10 sizes tried"));
    }

    @Test
    void theStackPropertyFailsForFifoWhereTheTextbookSays(@TempDir Path folder) throws IOException {
        String pages = "10 20 30 40 10 20 50 10 20 30 40 50";
        Path trace = Files.writeString(folder.resolve("classic"), pages.replace(' ', '\n'));

        StudyResult result = run("stack-property", trace.toString(), 1, null, "fifo", "lru", "opt");

        assertThat(rows(result, StackPropertyStudy.Row.class))
                .containsExactly(
                        new StackPropertyStudy.Row("fifo", false, 3, 8L, "10", 3L),
                        new StackPropertyStudy.Row("lru", true, 0, null, null, null),
                        new StackPropertyStudy.Row("opt", true, 0, null, null, null));
    }

    @Test
    void theStackPropertyClaimsNothingOfAccessesThatItDidNotCheck() {
        StudyResult result = run("stack-property", "loop:pages=3,accesses=70000", 1, 1, "lru");

        assertThat(result.method()).contains("the first 62,500 accesses");
        assertThat(result.findings()).noneMatch(Conclusion::conclusive);
    }

    @Test
    void theProbeSeesTheFaultsThatAReplayCounts() {
        Subject subject = new Subject("zipf:pages=200,accesses=4000,writes=0.3", WorkloadOptions.DEFAULT);
        try (PageSequence sequence = subject.load(SILENT)) {
            FaultProbe probe = new FaultProbe(sequence, 4000);
            for (ReplayResult replayed : subject.replay(Replay.policies(), List.of(1L, 40L, 500L), SILENT)) {
                assertThat(probe.faults(replayed.policy(), replayed.frames()).cardinality())
                        .as("%s", replayed)
                        .isEqualTo(replayed.faults());
            }
        }
    }

    @Test
    void theWorkingSetOfALoopIsTheLoop() {
        StudyResult result = run("working-set", "loop:pages=100,accesses=5000", 1, null, "clock");

        assertThat(rows(result, WorkingSetStudy.Row.class))
                .map(row -> row.frames() + ": " + row.refaults())
                .containsExactly("25: 4900", "50: 4900", "75: 4900", "100: 0", "125: 0", "150: 0", "200: 0");
        assertThat(result.findings().getLast().text())
                .contains("100 faults at the knee; 50.0 times as many with half the frames, and as many with twice");
    }

    @Test
    void secondChanceMeasuresAgainstClockAtTheSameSize() {
        StudyResult result = run("second-chance", "zipf:pages=1000,accesses=20000,writes=0.2");
        List<SecondChanceStudy.Row> rows = rows(result, SecondChanceStudy.Row.class);

        for (SecondChanceStudy.Row row : rows) {
            assertThat(rows)
                    .filteredOn(clock -> clock.policy().equals("clock") && clock.frames() == row.frames())
                    .singleElement()
                    .matches(clock -> clock.writeBacks() == row.writeBacks() + row.writesSaved());
        }
        assertThat(rows)
                .filteredOn(row -> row.policy().equals("enhanced-clock"))
                .hasSize(5)
                .allMatch(row -> row.writesSaved() > 0 && row.writesSavedPercent() > 0);
        assertThat(result.findings().getFirst().text()).contains("fewer write-backs");
        assertThat(run("second-chance", "zipf:accesses=2000,writes=0").findings())
                .noneMatch(Conclusion::conclusive);
    }

    @Test
    void swappinessMovesFaultsFromTheFileToAnonymousPages() {
        String trace = "uniform:pages=2000,accesses=20000";
        List<SwappinessStudy.Row> rows = rows(run("swappiness", trace), SwappinessStudy.Row.class);

        assertThat(rows.getFirst().fileFaults()).isGreaterThan(rows.getFirst().anonymousFaults());
        assertThat(rows.getLast().anonymousFaults())
                .isGreaterThan(rows.getLast().fileFaults());
        assertThat(rows(run("swappiness", "scan:share=1,accesses=500,writes=0"), SwappinessStudy.Row.class))
                .allMatch(row -> row.anonymousFaults() == 500 && row.fileFaults() == 500 && row.fileWrites() == 0);
    }

    @Test
    void aQuotaIsolatesATenantAndGlobalReplacementLendsItIdleFrames() {
        StudyResult result = run("local-vs-global", "zipf:pages=2000,accesses=10000", 1, null, "clock");
        List<Long> faults = rows(result, LocalVsGlobalStudy.Row.class).stream()
                .map(LocalVsGlobalStudy.Row::tenantFaults)
                .toList();

        assertThat(faults.subList(0, 6)).containsOnly(faults.getFirst());
        assertThat(faults.get(6)).isLessThan(faults.getFirst());
        assertThat(faults.getLast()).isGreaterThan(faults.getFirst());
        assertThat(result.findings().getLast().text()).contains("fewer faults beside an idle neighbour", "and 200.");
    }

    private static StudyResult run(String name, @Nullable String trace) {
        return run(name, trace, 1, null);
    }

    private static StudyResult run(
            String name, @Nullable String trace, long seed, @Nullable Integer effort, String... policies) {
        WorkloadOptions options = WorkloadOptions.DEFAULT.withSeed(seed);
        FrameCounts frames = FrameCounts.parse(List.of(), options.pageSize());
        return Studies.run(
                name, new StudyRequest(trace, List.of(policies), frames, effort, LiveOptions.NONE, options, SILENT));
    }
}
