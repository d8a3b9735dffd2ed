package io.pagelab.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.load.Pacer;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.ThreadParams;

class OpenLoopTest {
    private static final long STALL_NANOS = 20_000_000;

    @Test
    void aStallCountsAgainstEveryOperationThatWasDueMeanwhile() throws Exception {
        var access = new PageAccess() {
            private boolean hasStalled;

            @Override
            public long mixed() {
                if (!hasStalled) {
                    hasStalled = true;
                    Pacer.SLEEPY.await(System.nanoTime() + STALL_NANOS);
                }
                return 0;
            }
        };
        var loop = new OpenLoop();
        var control = new Control();
        control.startMeasurement = true;
        loop.rate = 100_000;
        loop.begin(new ThreadParams(0, 1, 0, 1, 0, 1, 0, 1, 0, 1));

        for (int operation = 0; operation < 1000; operation++) {
            loop.paced(access, control);
        }
        loop.end();

        // All were due in the first half of the stall. A closed loop would have seen one slow operation.
        assertThat(LatencyProfiler.measured("50").getScore()).isGreaterThan(STALL_NANOS / 2.0);
    }
}
