package io.pagelab.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatienceTest {
    /** Sleeps of a millisecond make some 400 pauses of this wait, and a slow machine fewer. A spin makes far more. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptedWaiterStillSleepsAndKeepsItsInterrupt(boolean virtual) throws Exception {
        var waiter = new FutureTask<>(() -> {
            Thread.currentThread().interrupt();
            var patience = new Patience(TimeUnit.MILLISECONDS.toNanos(200));
            int pauses = 0;
            while (patience.pause()) {
                pauses++;
            }
            assertThat(Thread.interrupted()).isTrue();
            return pauses;
        });
        (virtual ? Thread.ofVirtual() : Thread.ofPlatform()).start(waiter);

        assertThat(waiter.get()).isLessThan(2000);
    }
}
