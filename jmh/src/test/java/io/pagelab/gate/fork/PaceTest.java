package io.pagelab.gate.fork;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final Fork CALM = fork(12, 100);

    @Test
    void aWarmAndQuickRowKeepsItsPace() {
        assertThat(after(Pace.DEFAULT, CALM)).isEqualTo(Pace.DEFAULT);
    }

    @Test
    void aBusyCompilerOnEitherSideDoublesTheWarmUp() {
        assertThat(after(Pace.DEFAULT, fork(12, 600)).warmups()).isEqualTo(120);
    }

    @Test
    void slowOperationsCutTheIterationsOnceAndNeverBelowThree() {
        Pace cut = after(Pace.DEFAULT, fork(120, 0));

        assertThat(cut.iterations()).isEqualTo(15);
        assertThat(after(cut, fork(120, 0))).isEqualTo(cut);
        assertThat(after(cut, fork(60_000, 0))).isEqualTo(new Pace(3, 3, Duration.ofMillis(10)));
    }

    private static Pace after(Pace pace, Fork candidate) {
        return pace.after(new Pair(CALM, candidate, Duration.ZERO));
    }

    private static Fork fork(int turnMillis, int compilerMillis) {
        return new Fork(
                Collections.nCopies(60, null), Duration.ofMillis(turnMillis), Duration.ofMillis(compilerMillis), false);
    }
}
