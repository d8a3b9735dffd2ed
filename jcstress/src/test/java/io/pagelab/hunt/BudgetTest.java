package io.pagelab.hunt;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.check.Method;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class BudgetTest {
    private static final Demand SMALL = demand(Method.CONTRACT, 2);
    private static final Demand LARGE = demand(Method.MODEL, 100);
    private static final Demand LAST = demand(Method.TORTURE, 100);

    @Test
    void aShortHuntGivesEveryMethodAnEqualPartButNoneMoreThanItNeeds() {
        Duration time = SMALL.need().plusSeconds(60);
        assertThat(Demand.shareOfFirst(List.of(SMALL, LARGE, LAST), time)).isEqualTo(SMALL.need());
        assertThat(Demand.shareOfFirst(List.of(LARGE, SMALL, LAST), time)).hasSeconds(30);
        assertThat(Demand.shareOfFirst(List.of(LAST), time)).isEqualTo(time);
    }

    @Test
    void aLongHuntSharesOutItsSurplus() {
        List<Demand> all = List.of(SMALL, LARGE, LAST);
        assertThat(Demand.shareOfFirst(all, Demand.needOf(all).plusMinutes(30)))
                .isEqualTo(SMALL.need().plusMinutes(10));
    }

    @Test
    void timeThatIsUpGivesNoShare() {
        assertThat(Demand.shareOfFirst(List.of(SMALL, LAST), Duration.ofSeconds(-3)))
                .isLessThanOrEqualTo(Duration.ZERO);
        assertThat(LAST.pace().limit(Duration.ofSeconds(-3), 5)).isZero();
    }

    @Test
    void checksShareLongTimeEquallyAndShortTimeGoesToFew() {
        Pace pace = LAST.pace();
        assertThat(pace.limit(Duration.ofMinutes(30), 6).plus(Pace.OVERHEAD)).hasMinutes(5);
        assertThat(pace.limit(pace.least().multipliedBy(2), 6).plus(Pace.OVERHEAD))
                .isEqualTo(pace.least());
    }

    @Test
    void everyMethodHasItsTurn() {
        assertThat(Pace.ORDER).containsExactlyInAnyOrder(Method.values());
    }

    private static Demand demand(Method method, int checks) {
        return new Demand(method, Collections.nCopies(checks, method.label() + "/any"));
    }
}
