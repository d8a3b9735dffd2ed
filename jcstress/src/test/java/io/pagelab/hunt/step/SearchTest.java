package io.pagelab.hunt.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.step.script.Specimens;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The search finds faults that are known to be there, and what it reports repeats them. */
class SearchTest {
    @TempDir
    Path scratch;

    @Test
    void findsALostUpdateAndTellsItsInterleaving() throws Exception {
        Finding finding = findingOf("lost-update", Map.of("first", "one"));

        assertThat(finding.invariant()).isEqualTo("no update is lost");
        assertThat(finding.message()).isEqualTo("script: the count is 1");
        assertThat(finding.options()).containsExactly(Map.entry("first", "one"), Map.entry("stops", "2"));
        assertThat(finding.events())
                .allMatch(event -> event.contains(" in Specimens.lambda$lostUpdate"))
                .map(event -> event.replaceFirst(" in .*", ""))
                .containsExactly(
                        "1 one get counter",
                        "2 one is stopped before set counter",
                        "3 other get counter",
                        "4 other set counter",
                        "2 one resumes with set counter");
    }

    @Test
    void needsTwoStopsForAFlagThatIsTakenWithoutACas() throws Exception {
        assertThat(run("weak-flag", Map.of("pairs", "none")).findings()).isEmpty();
        assertThat(findingOf("weak-flag", Map.of()).options().get("stops")).contains(",");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lost-update", "weak-flag", "locked-policy"})
    void theOptionsOfAFindingRepeatItInOneTrial(String script) throws Exception {
        Finding finding = findingOf(script, Map.of());

        Outcome again = run(script, finding.options());

        assertThat(again.trials()).isOne();
        assertThat(again.findings()).singleElement().satisfies(same -> {
            assertThat(same.message()).isEqualTo(finding.message());
            assertThat(same.events()).isEqualTo(finding.events());
        });
    }

    @Test
    void aThreadThatIsFrozenWithALockStopsTheOthers() throws Exception {
        Finding finding = findingOf("locked-policy", Map.of());

        assertThat(finding.message()).isEqualTo("not finished after 3 s of virtual time: evictor, eager, patient");
        assertThat(finding.events()).anyMatch(event -> event.contains("evictor is stopped before"));
        assertThat(finding.detail()).contains("\"eager\"", "Locked.reclaim");
    }

    /** This is one of the waits that the design allows, and why the freeze checks use the lazy mode. */
    @Test
    void aThreadThatIsFrozenInAnAccessHoldsAShootdownUp() throws Exception {
        assertThat(findingOf("shootdown", Map.of()).detail()).contains("Shootdowns.await");
    }

    @ParameterizedTest
    @CsvSource({
        "monitor, blocker: the pool has no synchronized code",
        "endless-loop, spinner: it takes steps without end",
        "dying-daemon, pagelab-reclaimer: java.lang.IllegalStateException: out of order"
    })
    void whatWouldHangOrGoUnseenIsAFinding(String script, String message) throws Exception {
        assertThat(findingOf(script, Map.of()).message()).startsWith(message);
    }

    /** A search leaves thousands of pools open. */
    @Test
    void theJvmDoesNotHoldOnToThePoolOfARun() throws Exception {
        assertThat(run("open-pool", Map.of()).findings()).isEmpty();
    }

    @Test
    void stopsOnlyInsideTheMethodThatIsAskedFor() throws Exception {
        Outcome elsewhere = run("lost-update", Map.of("through", "Specimens.weakFlag"));

        assertThat(elsewhere.findings()).isEmpty();
        assertThat(elsewhere.figures()).containsEntry("steps", "0");
        assertThat(run("lost-update", Map.of("through", "Specimens.lostUpdate")).findings())
                .hasSize(1);
    }

    @Test
    void saysWhenTheLimitHasCutItShort() throws Exception {
        Outcome outcome = check("lost-update").run(new Effort(1, Duration.ZERO, Map.of(), scratch));

        assertThat(outcome.trials()).isOne();
        assertThat(outcome.figures()).containsEntry("complete", "no");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lost-update | stop     | 2      | this check takes first, stops, through, pairs
            lost-update | stops    | 3,2    | rising numbers of steps
            lost-update | stops    | 0      | rising numbers of steps
            lost-update | stops    | 5      | ends before step 5
            lost-update | first    | nobody | first is one of one, other
            lost-update | pairs    | some   | none, likely, all
            lost-update | through  | tryPin | a class and a method
            shootdown   | tlb.mode | lazy   | tlb.mode is one of eager
            shootdown   | first    | eager  | no choice of the first thread
            """)
    void refusesABadOption(String script, String key, String value, String advice) {
        assertThatThrownBy(() -> run(script, Map.of(key, value)))
                .isInstanceOf(BadOption.class)
                .hasMessageContaining(advice);
    }

    private Finding findingOf(String script, Map<String, String> options) throws Exception {
        List<Finding> findings = run(script, options).findings();
        assertThat(findings).hasSize(1);
        return findings.getFirst();
    }

    private Outcome run(String script, Map<String, String> options) throws Exception {
        return check(script).run(new Effort(1, Duration.ofDays(1), options, scratch));
    }

    private static Check check(String script) {
        return StepChecksTest.named(StepChecks.of(new Specimens()), script);
    }
}
