package io.pagelab.hunt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.HuntResult.Row;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Method;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whole hunts over {@link Specimen}s. */
class HuntTest {
    private static final HuntRequest ALL = new HuntRequest("", List.of(), null, 1, Map.of());

    @Test
    void aFindingStopsNoOtherCheckAndAStopKeepsIt() {
        HuntResult result = plan(ALL, "torture/passing", "model/hanging", "contract/passing", "scenario/finding")
                .run((running, _) -> {
                    if (running.equals("model/hanging, 1 found so far")) {
                        Thread.currentThread().interrupt();
                    }
                });

        assertThat(Thread.interrupted()).isFalse();
        assertThat(result.checks())
                .extracting(Row::status)
                .containsExactly(Status.FAILED, Status.PASSED, Status.NOT_RUN, Status.NOT_RUN);
        assertThat(result.checks().getLast().reason()).isEqualTo("the hunt was stopped");
        assertThat(result.findings().getFirst().command()).isEqualTo("pagelab hunt scenario/finding --seed 1");
        assertThat(result.runFailure()).hasValue("stopped after 2 of 4 checks");
    }

    @Test
    void withNextToNoTimeOneCheckRunsAndTheRestDoNotPass() {
        var brief = new HuntRequest("", List.of(), Duration.ofMillis(1), 1, Map.of());
        HuntResult result =
                plan(brief, "model/passing", "model/reading", "torture/passing").run((_, _) -> {});

        assertThat(List.of(result.passed(), result.notRun())).containsExactly(1, 2);
        assertThat(result.checks().getLast().reason()).isEqualTo("no time was left");
        assertThat(result.runFailure()).isEmpty();
    }

    @Test
    void aLoneMethodGetsAllTheTime() {
        var halfHour = new HuntRequest("", List.of("torture"), Duration.ofMinutes(30), 1, Map.of());
        HuntResult result = plan(halfHour, "model/finding", "torture/passing").run((_, _) -> {});

        assertThat(Duration.parse(result.checks().getFirst().figures().get("limit")))
                .isBetween(Duration.ofMinutes(25), Duration.ofMinutes(30));
    }

    @Test
    void theEstimateIsAllTheTimeOnlyIfACheckMayUseIt() {
        var halfHour = new HuntRequest("", List.of(), Duration.ofMinutes(30), 1, Map.of());

        assertThat(plan(halfHour, "schedule/passing").estimatedDuration()).hasMinutes(30);
        assertThat(plan(halfHour, "contract/passing", "scenario/passing").estimatedDuration())
                .isLessThan(Duration.ofMinutes(1));
    }

    @Test
    void optionsAreBadOnlyIfEveryCheckRefusesThem() {
        HuntResult result = plan(ALL, "model/picky", "model/passing").run((_, _) -> {});
        assertThat(result.checks()).extracting(Row::status).containsExactly(Status.NOT_RUN, Status.PASSED);
        assertThatThrownBy(() -> plan(ALL, "model/picky").run((_, _) -> {})).isInstanceOf(BadOption.class);
    }

    @Test
    void aHuntFailsIfACheckGivesNoVerdictOrNoneRuns() {
        assertThat(plan(ALL, "model/throwing").run((_, _) -> {}).runFailure())
                .get()
                .asString()
                .startsWith("1 of 1 checks gave no verdict; model/throwing: it threw");
        assertThat(plan(ALL, "model/homeless").run((_, _) -> {}).runFailure())
                .hasValue("no check ran; model/homeless: there is no server");
        assertThat(plan(ALL).run((_, _) -> {}).runFailure()).isPresent();
    }

    @Test
    @Tag("slow")
    void troubleInTheMidstOfTheRacesIsNotBlamedOnTheTime() {
        var anHour = new HuntRequest("", List.of(), Duration.ofHours(1), 1, Map.of());

        HuntResult result = plan(anHour, "stress/FreeListAbaStress").run((running, _) -> {
            if (running.startsWith("stress/")) {
                HuntTest.<RuntimeException>raise(new IOException("on purpose"));
            }
        });

        assertThat(result.checks().getFirst().reason()).containsAnyOf("on purpose", "needs 2 CPUs");
        assertThat(result.runFailure()).isPresent();
    }

    @Test
    void aWholeNameSelectsOnlyItsCheck() {
        String[] known = {"model/pool", "model/pool-flush", "stress/PoolStress"};
        assertThat(plan(matching("model/pool"), known).checks()).containsExactly("model/pool");
        assertThat(plan(matching("POOL"), known).checks()).containsExactly(known);
    }

    @Test
    void everyShippedCheckHasANameOfItsOwnThatStartsWithItsMethod() {
        assertThat(Checks.all()).extracting(Check::name).doesNotHaveDuplicates();
        assertThat(Checks.all())
                .allSatisfy(check -> assertThat(check.name())
                        .matches(Method.ofCheck(check.name()).check("[a-z0-9-]+")));
    }

    @SuppressWarnings("unchecked") // It passes a checked exception through a callback that declares none.
    private static <T extends Exception> void raise(Exception failure) throws T {
        throw (T) failure;
    }

    private static HuntRequest matching(String regex) {
        return new HuntRequest(regex, List.of(), null, 1, Map.of());
    }

    private static HuntPlan plan(HuntRequest request, String... known) {
        return new HuntPlan(request, List.of(known), List.of(), Specimen.fork(Duration.ofMinutes(2)));
    }
}
