package io.pagelab.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pagelab.stress.Verdict.Expectation;
import io.pagelab.stress.Verdict.Outcome;
import io.pagelab.stress.Verdict.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real runs of {@link Specimens}. */
class VerdictsTest {
    private static final List<Double> SHARES = new ArrayList<>();
    private static StressResult result;

    @BeforeAll
    static void runSpecimens() throws Exception {
        int cpus = Runtime.getRuntime().availableProcessors();
        assumeTrue(cpus >= 2, "a race needs two CPUs");
        result = Specimens.plan("Correct|LostUpdate|Unlisted|Throwing|Crashing", Specimens.BRIEF, cpus)
                .run((_, share) -> SHARES.add(share));
    }

    @Test
    void aCorrectTestPassesAndListsWhatItDidNotSee() {
        Verdict test = verdict("Correct");
        assertThat(test.status()).isEqualTo(Status.PASSED);
        assertThat(test.description()).isEqualTo("Two atomic increments.");
        assertThat(test.samples()).isPositive();
        assertThat(test.outcomes())
                .containsExactlyInAnyOrder(
                        new Outcome("2", Expectation.ACCEPTABLE, test.samples(), "Both count."),
                        new Outcome("1", Expectation.FORBIDDEN, 0, "One is lost."));
    }

    @Test
    void aForbiddenOutcomeFailsItsTest() {
        Verdict test = verdict("LostUpdate");
        assertThat(test.status()).isEqualTo(Status.FAILED);
        assertThat(test.reason()).isEqualTo("saw \"1\": One is lost.");
        assertThat(test.outcomes()).contains(new Outcome("1", Expectation.FORBIDDEN, test.samples(), "One is lost."));
        assertThat(result.sawForbiddenOutcome()).isTrue();
    }

    @Test
    void anOutcomeThatIsNotListedFailsItsTest() {
        assertThat(verdict("Unlisted").status()).isEqualTo(Status.FAILED);
        assertThat(verdict("Unlisted").reason()).startsWith("saw \"7\"");
    }

    @Test
    void anExceptionIsAnErrorThatNamesItsPlace() {
        assertThat(verdict("Throwing").status()).isEqualTo(Status.ERROR);
        assertThat(verdict("Throwing").reason())
                .startsWith("threw java.lang.IllegalStateException: on purpose")
                .contains("Specimens.java");
    }

    @Test
    void aCrashIsAnErrorThatStopsNoOtherTest() {
        assertThat(verdict("Crashing").status()).isEqualTo(Status.ERROR);
        assertThat(verdict("Crashing").reason()).startsWith("crashed its JVM").contains("SIG");
        assertThat(result.runFailure()).get().asString().startsWith("2 of 5 stress tests did not finish");
    }

    @Test
    void progressRisesFromNothingToAll() {
        assertThat(SHARES).isSorted().startsWith(0.0).endsWith(1.0).anyMatch(share -> share > 0 && share < 1);
    }

    @Test
    void jacksonWritesTheResultFile() {
        JsonNode json = new ObjectMapper().valueToTree(result);
        assertThat(json.toString())
                .startsWith(
                        "{\"formatVersion\":1,\"mode\":\"brief\",\"passed\":1,\"failed\":4,\"skipped\":0,\"tests\":[");
        assertThat(json.size()).isEqualTo(6);
        assertThat(json.at("/tests/0").fieldNames())
                .toIterable()
                .containsExactly("name", "description", "status", "reason", "samples", "outcomes");
        assertThat(json.findValuesAsText("status")).containsExactly("passed", "error", "failed", "error", "failed");
        assertThat(json.at("/tests/0/outcomes/0").toString())
                .isEqualTo("{\"id\":\"1\",\"expect\":\"forbidden\",\"count\":0,\"description\":\"One is lost.\"}");
    }

    @Test
    void aPassOnFewSamplesComesWithACaution() {
        assertThat(passedOn(9_999).caution()).get().asString().startsWith("1 of 1 stress tests passed on fewer than");
        assertThat(passedOn(10_000).caution()).isEmpty();
    }

    @Test
    @Tag("slow")
    void theLongModesRunAsManyForksAsTheirEstimateCounts() throws Exception {
        var paired = new Mode("paired", 1, Duration.ZERO, 1, 1, Duration.ofMinutes(1));
        List<Double> forksDone = new ArrayList<>();
        StressResult all =
                Specimens.plan("Correct", paired, 2).run((_, share) -> forksDone.add(share * paired.forksPerTest()));
        assertThat(all.passed()).isOne();
        assertThat(forksDone)
                .anyMatch(done -> done > 0.5 && done < paired.forksPerTest() - 0.5)
                .allSatisfy(done -> assertThat(done).isCloseTo(Math.rint(done), within(1e-9)));
    }

    @Test
    @Tag("slow")
    void aHangIsEndedAndReported() throws Exception {
        var impatient = new Mode("impatient", 1, Duration.ZERO, 0, 0, Duration.ofSeconds(1));
        Verdict test = Specimens.plan("Hanging", impatient, 1)
                .run((_, _) -> {})
                .tests()
                .getFirst();
        assertThat(test.status()).isEqualTo(Status.ERROR);
        assertThat(test.reason()).startsWith("timed out");
    }

    @Test
    @Tag("slow")
    void oneCpuSkipsEveryRaceAndThatFailsTheRun() throws Exception {
        StressResult none =
                Specimens.plan("Correct|LostUpdate", Specimens.BRIEF, 1).run((_, _) -> {});
        assertThat(List.of(none.passed(), none.failed(), none.skipped())).containsExactly(0, 0, 2);
        assertThat(none.runFailure())
                .hasValue("no stress test ran: Specimens.Correct needs 2 CPUs, and this process may use 1");
    }

    private static StressResult passedOn(long samples) {
        return StressResult.of("quick", List.of(new Verdict("Any", "", Status.PASSED, "", samples, List.of())));
    }

    private static Verdict verdict(String specimen) {
        return result.tests().stream()
                .filter(test -> test.name().equals("Specimens." + specimen))
                .findFirst()
                .orElseThrow();
    }
}
