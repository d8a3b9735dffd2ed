package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** In virtual time, at 1,000 operations a second for one second. */
class SteadyLoadTest {
    private static final long MICROSECOND = 1000;
    private static final long MILLISECOND = 1_000_000;
    private static final Duration SECOND = Duration.ofSeconds(1);

    private long now = -5 * MILLISECOND;
    private int calls;
    private final Pacer pacer = new Pacer(() -> now, nanos -> now += nanos);

    @Test
    void aStallCountsAgainstEveryOperationThatWasDueMeanwhile() {
        Timing timing =
                SteadyLoad.run(pacer, 1000, SECOND, () -> now += calls++ == 100 ? 50 * MILLISECOND : MICROSECOND);

        assertThat(timing.operations()).isEqualTo(1000);
        assertThat(timing.slowerThan(Duration.ofNanos(500 * MICROSECOND))).isEqualTo(50);
        assertThat(timing.micros(50)).isEqualTo(1);
        assertThat(timing.micros(99)).isCloseTo(40_000, withinPercentage(1));
        assertThat(timing.busyPercent()).isCloseTo(5.1, withinPercentage(1));
        assertThat(timing.keptPace()).isTrue();
        assertThat(timing.heldUpPercent()).isZero();
    }

    @Test
    void oversleepingCountsAsBeingHeldUp() {
        Pacer late = new Pacer(() -> now, nanos -> now += nanos + 300 * MICROSECOND);

        assertThat(SteadyLoad.run(late, 1000, SECOND, () -> now += MICROSECOND).heldUpPercent())
                .isCloseTo(30, withinPercentage(1));
    }

    @Test
    void aRateThatIsALittleTooHighIsNotKeptUp() {
        assertThat(SteadyLoad.run(pacer, 1000, SECOND, () -> now += 1050 * MICROSECOND)
                        .keptPace())
                .isFalse();
    }

    @Test
    void aRunThatFallsFarBehindIsCutOff() {
        Timing timing = SteadyLoad.run(pacer, 1000, SECOND, () -> now += 10 * MILLISECOND);

        assertThat(timing.operations()).isEqualTo(200);
        assertThat(timing.keptPace()).isFalse();
    }

    @Test
    void flatOutIsTheInverseOfTheServiceTime() {
        assertThat(pacer.runFlatOut(SECOND, () -> now += 4 * MILLISECOND)).isEqualTo(250);
    }

    @Test
    void anInterruptEndsTheRun() {
        assertThatThrownBy(() -> SteadyLoad.run(pacer, 1000, SECOND, Thread.currentThread()::interrupt))
                .hasMessage("stopped");
        assertThat(Thread.interrupted()).isTrue();
    }
}
