package io.pagelab.hunt.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.check.BadOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
    private final Options free = new Options(Map.of(), true);

    @Test
    void theSeedAndTheRoundDecideThePlan() {
        assertThat(Planner.draw(Focus.ALL, 7, 3, free))
                .isEqualTo(Planner.draw(Focus.ALL, 7, 3, new Options(free.forRound(3), true)))
                .isNotEqualTo(Planner.draw(Focus.ALL, 7, 4, free))
                .isNotEqualTo(Planner.draw(Focus.ALL, 8, 3, free));
    }

    @Test
    void aRunCoversEveryPartFaultAndOperation() {
        List<Plan> plans = IntStream.range(0, 1000)
                .mapToObj(round -> Planner.draw(Focus.ALL, 1, round, free))
                .toList();
        var tally = new Tally();
        plans.forEach(plan -> plan.countIn(tally));

        for (String key : List.of("policy", "reclaimer", "store", "tlb.mode")) {
            assertThat(plans).extracting(plan -> plan.setting(key)).hasSameElementsAs(free.choices(key));
        }
        assertThat(plans).flatExtracting(Plan::faults).contains(Fault.values());
        assertThat(plans).extracting(Plan::ending).contains(Plan.Ending.values());
        assertThat(plans).extracting(plan -> plan.crowd().threads()).contains(1, 16, 3000);
        assertThat(tally.figures().get("rounds with")).doesNotContain(" 0");
        for (Operation operation : Operation.values()) {
            assertThat(plans).anyMatch(plan -> plan.weights().get(operation) > 0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "polcy, clock, 'choose from round, policy'",
        "policy, nope, is not a policy",
        "store, redis, needs a redis-server on the PATH",
        "faults, 'slow-read,', is not a fault",
        "frames, 0, from 1 to 4096",
        "round, 99999999999, takes a whole number"
    })
    void aWrongOptionIsRefusedWithItsCause(String key, String value, String complaint) {
        assertThatThrownBy(() -> new Options(Map.of(key, value), false))
                .isInstanceOf(BadOption.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void optionsThatContradictEachOtherAreRefused() {
        var options = new Options(Map.of("reclaimer", "xnu", "policy", "clock"), false);

        assertThatThrownBy(() -> Planner.draw(Focus.ALL, 1, 0, options))
                .isInstanceOf(BadOption.class)
                .hasMessageContaining("needs the xnu policy");
    }
}
