package io.pagelab.hunt.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A part of the shipped checks, on the true pool. Their time is virtual, so a slow machine changes no result. */
class StepChecksTest {
    private static final List<Check> ALL = StepChecks.all();

    @TempDir
    Path scratch;

    @Test
    void everyScriptPassesWithNoStop() throws Exception {
        assertThat(ALL).map(Check::name).doesNotHaveDuplicates().allMatch(name -> name.matches("schedule/[a-z-]+"));
        for (Check check : ALL) {
            assertThat(check.run(new Effort(1, Duration.ZERO, Map.of(), scratch))
                            .findings())
                    .as(check.name())
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"freeze-fault", "freeze-evict", "freeze-daemon", "freeze-free"})
    void othersGoOnFaultingWhileAThreadIsFrozenAtAnyStep(String script) throws Exception {
        Outcome outcome = passes(script, Map.of("reclaimer", "kswapd", "policy", "fifo"));

        assertThat(outcome.trials()).isGreaterThan(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"evict-vs-refault", "pin-vs-evict", "write-vs-flush", "free-list-aba"})
    void noSingleStopBreaksARace(String script) throws Exception {
        assertThat(passes(script, Map.of("pairs", "none")).trials()).isGreaterThan(20);
    }

    /** These depend on a daemon that has work waiting. If a change took that away, they would pass for nothing. */
    @ParameterizedTest
    @CsvSource({
        "purge-vs-refault, Purge.drop",
        "compaction-vs-free, Segments.tryClaim",
        "promotion-vs-access, Twins.tryBegin",
        "wake-up, Kswapd.endRun"
    })
    void aScriptReachesWhatItIsFor(String script, String method) throws Exception {
        assertThat(passes(script, Map.of("through", method, "pairs", "none")).figures())
                .doesNotContainEntry("steps", "0");
    }

    static Check named(List<Check> checks, String script) {
        return checks.stream()
                .filter(check -> check.name().equals("schedule/" + script))
                .findAny()
                .orElseThrow();
    }

    private Outcome passes(String script, Map<String, String> options) throws Exception {
        Outcome outcome = named(ALL, script).run(new Effort(1, Duration.ofDays(1), options, scratch));
        assertThat(outcome.findings()).isEmpty();
        assertThat(outcome.figures()).containsEntry("complete", "yes");
        return outcome;
    }
}
