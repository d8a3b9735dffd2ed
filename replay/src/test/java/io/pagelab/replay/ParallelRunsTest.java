package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.work.DistantWorkers;
import io.pagelab.replay.work.Workers;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadName;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelRunsTest {
    private static final String LONG = "zipf:accesses=200000";
    private static final String SHORT = "loop:accesses=10,writes=0";
    private static final String TOO_FEW_PAGES = "loop:pages=2,accesses=10";

    @TempDir
    Path folder;

    @Test
    void resultsKeepTheOrderGivenAndProgressOnlyRises() {
        List<Double> shares = new ArrayList<>();
        ReplayOutcome outcome = Replay.builder()
                .traces(List.of(LONG, SHORT))
                .policies(List.of("opt", "clock"))
                .frames(List.of("9", "3"))
                .build()
                .run((activity, share) -> shares.add(share));

        assertThat(outcome.results())
                .extracting(result -> result.trace().substring(0, 4) + result.frames() + result.policy())
                .containsExactly(
                        "zipf9opt",
                        "zipf9clock",
                        "zipf3opt",
                        "zipf3clock",
                        "loop9opt",
                        "loop9clock",
                        "loop3opt",
                        "loop3clock");
        assertThat(shares).hasSizeGreaterThan(8).isSorted().endsWith(1.0);
    }

    private static Replay over(String... traces) {
        return Replay.builder()
                .traces(List.of(traces))
                .policies(List.of("clock", "opt"))
                .frames(List.of("50%"))
                .reclaimer("kswapd")
                .watermarks(new Watermarks(1, 2, 4))
                .build();
    }

    private String trace(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aBadTraceFailsItsOwnRowsAloneHereAndElsewhere() {
        String bad = trace("bad.txt", "1\n2\nthree\n");
        String missing = folder.resolve("missing.txt").toString();
        Replay replay = over(bad, SHORT, missing, TOO_FEW_PAGES);

        for (Workers workers : List.of(Workers.local(), new DistantWorkers(1, _ -> {}))) {
            ReplayOutcome outcome = replay.run(workers, (_, _) -> {});

            assertThat(outcome.results())
                    .hasSize(2)
                    .isEqualTo(over(SHORT).run((_, _) -> {}).results());
            assertThat(outcome.refusals())
                    .satisfiesExactly(
                            refusal -> assertThat(refusal).hasMessageStartingWith(bad + ": line 3"),
                            refusal -> assertThat(refusal).hasMessageStartingWith(missing + ": no such file"),
                            refusal -> assertThat(refusal).hasMessageStartingWith(TOO_FEW_PAGES + " with 1 frames"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 2 3 4 5 6 7 8 9 10 2", "2 1 3 4 5 6 7 8 9 10 2", "1 2 three"})
    void workersWhoseFilesDifferGiveNoCountsForThatTrace(String second) {
        List<String> copies = List.of("1 2 3 4 5 6 7 8 9 10 1", second);
        var workers = new DistantWorkers(
                1, task -> trace("t.txt", copies.get(task % 2).replace(' ', '\n')));

        ReplayOutcome outcome = over(trace("t.txt", "1"), SHORT).run(workers, (_, _) -> {});

        assertThat(outcome.results()).extracting(ReplayResult::trace).containsExactly(SHORT, SHORT);
        assertThat(outcome.refusals().getFirst())
                .hasMessageContainingAll("t.txt: the workers do not read it alike", "worker 0 found", "worker 1 found");
    }

    @Test
    void aRelativePathStartsInTheFolderOfWhoeverNamedIt() {
        trace("t.txt", "1\n2\nthree\n");
        var name = new WorkloadName("t.txt", WorkloadOptions.DEFAULT, folder.toString());

        assertThatThrownBy(() -> Workload.of(name).load(_ -> {})).hasMessageStartingWith("t.txt: line 3");
    }

    @Test
    void anInterruptEndsTheReplayAndStaysSet() {
        Thread caller = Thread.currentThread();
        Replay replay = Replays.of(LONG, List.of("lru"), "9", "10").build();
        try {
            assertThatThrownBy(() -> replay.run((activity, share) -> caller.interrupt()))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
