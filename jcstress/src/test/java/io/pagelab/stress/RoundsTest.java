package io.pagelab.stress;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.stress.Verdict.Status;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RoundsTest {
    @Test
    void withNoTimeTheFirstTestRunsAndTheLastIsSkipped() throws Exception {
        List<Verdict> verdicts = run(Duration.ZERO, "Specimens.Unlisted", "Specimens.Hanging");
        assertThat(verdicts).extracting(Verdict::status).containsExactly(Status.FAILED, Status.SKIPPED);
    }

    @Test
    void itStopsOnceEveryTestHasFailed() throws Exception {
        assertThat(run(Duration.ofHours(1), "Specimens.Unlisted"))
                .extracting(Verdict::status)
                .containsExactly(Status.FAILED);
    }

    private static List<Verdict> run(Duration limit, String... tests) throws Exception {
        var brief = new Mode("brief", 1, Duration.ofMillis(200), 0, 0, Duration.ofMinutes(1));
        return new Rounds(Suite.of(Specimens.class), brief, 1).run(List.of(tests), limit, List.of(), (_, _) -> {});
    }
}
