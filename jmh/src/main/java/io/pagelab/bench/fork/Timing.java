package io.pagelab.bench.fork;

import java.io.Serializable;
import java.time.Duration;

/** The iterations of one row in one fork. */
public record Timing(int warmups, int iterations, Duration iterationTime) implements Serializable {
    private static final int PRIMING_ITERATIONS = 6;
    private static final Duration LONGEST_PRIMING_ITERATION = Duration.ofMillis(300);

    /**
     * A fork's first trial, which has one thread and is thrown away. It leaves the JIT a core, which the rows may not.
     * It takes several iterations, since the end of the first discards the compiled loop.
     */
    Timing priming() {
        boolean isShort = iterationTime.compareTo(LONGEST_PRIMING_ITERATION) < 0;
        return new Timing(
                0, warmups == 0 ? 0 : PRIMING_ITERATIONS, isShort ? iterationTime : LONGEST_PRIMING_ITERATION);
    }

    Duration total() {
        return iterationTime.multipliedBy((long) warmups + iterations);
    }
}
