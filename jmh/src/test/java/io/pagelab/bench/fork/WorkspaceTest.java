package io.pagelab.bench.fork;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.OpenLoop;
import io.pagelab.bench.suite.Variant;
import io.pagelab.replay.workload.WorkloadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.runner.CompilerHints;

class WorkspaceTest {
    private static final String WORKLOAD = "loop:pages=10,accesses=10";
    private static final Keys KEYS = Keys.draw(WORKLOAD, WorkloadOptions.DEFAULT);
    private static final ForkJob HANGING = new ForkJob(
            "read",
            new Variant("hanging", 100, Variant.NONE, Variant.NONE, WORKLOAD),
            List.of(2),
            new Timing(0, 1, Duration.ofMillis(10)));

    @Test
    void aForkThatHangsIsKilled() throws Exception {
        try (Workspace workspace = new Workspace(KEYS)) {
            List<ForkOutcome> outcomes = new ArrayList<>();

            workspace.run(HANGING, Duration.ofSeconds(1), outcomes::add);

            assertThat(outcomes).extracting(ForkOutcome::failure).containsExactly("the fork hung and was killed");
            assertThat(ProcessHandle.current().children()).isEmpty();
        }
    }

    @Test
    @Tag("slow")
    void forksInTurnsAlternateAndOutliveOneThatDies() throws Exception {
        var timing = new Timing(0, 3, Duration.ofMillis(10));
        var raw = new Variant("raw", 100, Variant.NONE, Variant.NONE, WORKLOAD);
        var dying = new Variant("dying", 100, Variant.NONE, Variant.NONE, WORKLOAD);
        List<ForkJob> jobs = List.of(
                new ForkJob("read", raw, List.of(1), timing),
                new ForkJob("read", dying, List.of(2), timing),
                new ForkJob(OpenLoop.NAME, raw, List.of(1), timing, Map.of(1, 1000L), Map.of()));
        List<ForkOutcome> outcomes = new ArrayList<>();

        try (Workspace workspace = new Workspace(KEYS)) {
            workspace.runInTurns(jobs, Duration.ofMinutes(10), (_, outcome) -> outcomes.add(outcome));
        }

        assertThat(outcomes.get(1).failure()).contains("exit code 42");
        BenchmarkResult first = requireNonNull(outcomes.getFirst().byThreads().get(1));
        BenchmarkResult paced = requireNonNull(outcomes.getLast().byThreads().get(1));
        // Each one's measurement began before the other's ended, which forks in a row cannot do.
        assertThat(paced.getMetadata().getMeasurementTime())
                .isLessThan(first.getMetadata().getStopTime());
        assertThat(first.getMetadata().getMeasurementTime())
                .isLessThan(paced.getMetadata().getStopTime());
        assertThat(paced.getIterationResults()).hasSize(3);
    }

    @Test
    void anInterruptLeavesNoFork() throws Exception {
        try (Workspace workspace = new Workspace(KEYS)) {
            Thread.currentThread().interrupt();

            assertThatThrownBy(() -> workspace.run(HANGING, Duration.ofHours(1), _ -> {}))
                    .isInstanceOf(InterruptedException.class);
        }
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    @Test
    void forksGetTheCompilerHintsThatJmhWouldGiveThem() throws Exception {
        assertThat(ForkCommand.compilerHints())
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of(CompilerHints.hintsFile())));
    }
}
