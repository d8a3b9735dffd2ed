package io.pagelab.gate.fork;

import java.time.Duration;

/** The iterations of one fork. Forks differ more than iterations do, so many short forks beat a few long ones. */
public record Pace(int warmups, int iterations, Duration iterationTime) {
    public static final Pace DEFAULT = new Pace(15, 20, Duration.ofMillis(30));

    private static final int FEWEST_ITERATIONS = 3;

    /** An iteration this many times as long as asked holds only a few slow operations. */
    private static final int OVERRUN = 3;

    /** The pace for the pairs after this one: fewer iterations of a slow operation, or more time for a busy JIT. */
    public Pace after(Pair pair) {
        long overrun = pair.slowerTurn().dividedBy(iterationTime);
        if (overrun >= OVERRUN) {
            return new Pace(fewer(warmups, overrun), fewer(iterations, overrun), iterationTime);
        }
        return pair.wasStillCompiling() ? new Pace(2 * warmups, iterations, iterationTime) : this;
    }

    private static int fewer(int count, long overrun) {
        return Math.min(count, Math.max(FEWEST_ITERATIONS, (int) (count / overrun)));
    }
}
