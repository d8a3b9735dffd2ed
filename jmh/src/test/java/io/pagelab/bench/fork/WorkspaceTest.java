package io.pagelab.bench.fork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.Variant;
import io.pagelab.replay.workload.WorkloadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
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
