package io.pagelab.hunt.seed;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.Fork;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.seed.Fault.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With real forks, on a check that opens a single pool. */
class JudgeTest {
    private static final String CHECK = "scenario/interrupt";
    private static final Seed SHARED_CHANNEL = Mistakes.ALL.get(6);
    private static final Seed ABA = Mistakes.ALL.get(5);

    private static Nursery nursery;

    @BeforeAll
    static void open() throws IOException {
        nursery = new Nursery(CoreSources.read());
    }

    @AfterAll
    static void close() throws IOException {
        nursery.close();
    }

    @Test
    void aFaultIsCaughtByACheckThatPassesWithoutIt() throws Exception {
        var plan = new SeededPlan(
                CoreSources.read(), List.of(SHARED_CHANNEL), Map.of("7", expecting(Status.MISSED, CHECK)));

        SeededResult result = plan.run(1, (_, _) -> {});

        Fault fault = result.faults().getFirst();
        assertThat(fault.caught()).isTrue();
        assertThat(fault.by()).containsExactly(CHECK);
        assertThat(fault.attemptOf(Method.SCENARIO).orElseThrow().message()).contains("ClosedByInterruptException");
        assertThat(fault.attemptOf(Method.MODEL)).isEmpty();
        assertThat(result.runFailure()).isEmpty();
        assertThat(result.missed()).isZero();
    }

    @Test
    @Tag("slow")
    void aCheckThatFailsOnTheTrueCodeCatchesNothing() throws Exception {
        var judge = new Judge(nursery, new Fork(List.of(nursery.plant(SHARED_CHANNEL))), 1);

        Fault fault = judge.judge(SHARED_CHANNEL, expecting(Status.MISSED, CHECK), _ -> {});

        assertError(fault, "does not pass on the true code");
    }

    @Test
    void aMissIsAFinding() throws Exception {
        Fault fault = judge(ABA, expecting(Status.MISSED, CHECK));

        assertThat(fault.caught()).isFalse();
        assertThat(fault.attemptOf(Method.SCENARIO).orElseThrow().result()).isEqualTo(Attempt.Result.MISSED);
        assertThat(SeededResult.of(1, 0, List.of(fault), List.of()).missed()).isOne();
    }

    @Test
    void anExcusedFaultIsNeitherAFindingNorACatch() throws Exception {
        SeededResult result = SeededResult.of(1, 0, List.of(judge(ABA, expecting(Status.HARMLESS))), List.of());

        assertThat(result.harmless()).isEqualTo(1);
        assertThat(result.caught()).isZero();
        assertThat(result.missed()).isZero();
    }

    @Test
    void aCheckThatCannotStartIsAnErrorWhateverTheExcuse() throws Exception {
        assertError(judge(ABA, expecting(Status.HARMLESS, "stress/NoSuchStress")), "no check named");
    }

    @Test
    void aStaleSeedIsAnError() throws Exception {
        assertStale(new Edit("IndexStack.pop", "no such text", ""), "0 times");
        assertStale(new Edit("IndexStack.peek", "links.next(", ""), "0 times");
        assertStale(new Edit("IndexStack.pop", "found", ""), "times, not once");
        assertStale(
                new Edit("IndexStack.pop", "found++;", "lost++;"), "does not compile: io/pagelab/memory/IndexStack");
    }

    private static void assertStale(Edit edit, String cause) throws Exception {
        Fault fault = judge(Mistakes.mistake(0, "stale", "", "", edit), expecting(Status.MISSED, CHECK));

        assertError(fault, cause);
        assertThat(fault.attempts()).isEmpty();
    }

    private static void assertError(Fault fault, String cause) {
        assertThat(fault.status()).isEqualTo(Status.ERROR);
        assertThat(fault.caught()).isFalse();
        assertThat(SeededResult.of(1, 0, List.of(fault), List.of()).runFailure().orElseThrow())
                .contains(cause);
    }

    private static Fault judge(Seed seed, Expectation expectation) throws Exception {
        return new Judge(nursery, new Fork(List.of()), 1).judge(seed, expectation, _ -> {});
    }

    private static Expectation expecting(Status ifMissed, String... checks) {
        return new Expectation(List.of(checks), ifMissed, "");
    }
}
