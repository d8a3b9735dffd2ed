package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** Shorthand for replays that are meant to succeed. */
final class Replays {
    private Replays() {}

    static Replay.Builder of(String trace, List<String> policies, String... frames) {
        return Replay.builder().traces(List.of(trace)).policies(policies).frames(List.of(frames));
    }

    static List<ReplayResult> results(Replay.Builder builder) {
        ReplayOutcome outcome = builder.build().run((activity, share) -> {});
        assertThat(outcome.failures()).isEmpty();
        return outcome.results();
    }
}
