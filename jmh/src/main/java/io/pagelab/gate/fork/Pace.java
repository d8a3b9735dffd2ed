package io.pagelab.gate.fork;

import java.time.Duration;

/**
 * The iterations of one fork. Forks differ more than iterations do, so many short forks beat a few long ones. And the
 * shorter the turns, the more alike is the machine that the two sides meet.
 */
public record Pace(int warmups, int iterations, Duration iterationTime) {
    public static final Pace DEFAULT = new Pace(60, 60, Duration.ofMillis(10));

    private static final int FEWEST_ITERATIONS = 3;

    /** Slow operations may stretch a fork to a few times its usual length, and no further. */
    private static final int OVERRUN = 3;

    /** The pace for the pairs after this one: fewer iterations of a slow operation, or more time for a busy JIT. */
    public Pace after(Pair pair) {
        long overrun = pair.slowerTurn().dividedBy(iterationTime) / OVERRUN;
        if (overrun > 1) {
            return new Pace(fewer(DEFAULT.warmups, overrun), fewer(DEFAULT.iterations, overrun), iterationTime);
        }
        return pair.wasStillCompiling() ? new Pace(2 * warmups, iterations, iterationTime) : this;
    }

    private static int fewer(int count, long overrun) {
        return Math.max(FEWEST_ITERATIONS, (int) (count / overrun));
    }
}
