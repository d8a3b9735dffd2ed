package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.model.LruMemory;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ParallelRunsTest {
    private static final String LONG = "zipf:accesses=200000";
    private static final String SHORT = "loop:accesses=10,writes=0";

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

    @Test
    void aPolicyThatCrashesIsNamedAndTheOthersAreKept() {
        try (PageSequence sequence = Workload.of(SHORT).load(share -> {})) {
            Queue<Run> runs = new ArrayDeque<>();
            // Sized for too few pages, this model fails in the middle of its run.
            runs.add(new Run(SHORT, sequence, "broken", "demand", 2, false, () -> new LruMemory(5, 2)));
            runs.add(new Run(SHORT, sequence, "lru", "demand", 2, false, () -> new LruMemory(10, 2)));

            ReplayOutcome outcome = ParallelRuns.replay(runs, 1, new Progress((activity, share) -> {}, 1, 2, 1));

            assertThat(outcome.results())
                    .containsExactly(
                            new ReplayResult(SHORT, 10, 10, "lru", "demand", 2, 10, 0, 8, 0, Map.of(), Map.of()));
            assertThat(outcome.failures())
                    .map(ReplayFailure::describe)
                    .singleElement()
                    .asString()
                    .startsWith(SHORT + ": broken failed with 2 frames: java.lang.ArrayIndexOutOfBoundsException");
        }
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
