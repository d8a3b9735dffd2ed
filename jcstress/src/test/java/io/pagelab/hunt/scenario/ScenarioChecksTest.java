package io.pagelab.hunt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenarioChecksTest {
    @TempDir
    Path scratch;

    @Test
    void eachPassesOnItsFirstPool() throws Exception {
        for (Check check : ScenarioChecks.all()) {
            Outcome outcome = check.run(new Effort(1, Duration.ZERO, Map.of(), scratch));

            assertThat(outcome.findings()).as(check.name()).isEmpty();
            assertThat(outcome.trials()).isEqualTo(1);
        }
    }

    @Test
    void aFindingNamesThePoolThatRepeatsIt() {
        var designs = List.of(new Design("clock", "demand", "lazy"), new Design("fifo", "demand", "eager"));
        var scenario = new Scenario("specimen", "no shootdown", designs, stage -> {
            var pool = stage.open();
            stage.mapDisk(1).close();
            stage.start(
                            "counting",
                            _ -> Stage.require(
                                    pool.statistics().mechanismCounters().get("shootdowns") == 0, "there was one"))
                    .finish();
        });

        Outcome first = scenario.run(effort(Map.of()));
        Finding finding = first.findings().getFirst();
        Outcome again = scenario.run(effort(finding.options()));

        assertThat(first.trials()).isEqualTo(2);
        assertThat(finding.message()).isEqualTo("there was one");
        assertThat(finding.settings()).containsEntry("tlb.mode", "eager");
        assertThat(finding.events()).containsExactly("another thread starts counting");
        assertThat(again.trials()).isEqualTo(1);
        assertThat(again.findings()).hasSize(1);
    }

    @Test
    void anOptionThatFitsNoPoolIsRefused() {
        assertThatThrownBy(() -> ScenarioChecks.all().getFirst().run(effort(Map.of("policy", "lru"))))
                .isInstanceOf(BadOption.class)
                .hasMessageContaining("policy=lru");
    }

    private Effort effort(Map<String, String> options) {
        return new Effort(1, Duration.ofHours(1), options, scratch);
    }
}
