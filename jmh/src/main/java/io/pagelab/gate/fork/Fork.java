package io.pagelab.gate.fork;

import io.pagelab.lockstep.Messages.Reading;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What one fork measured.
 *
 * @param iterations the measured ones; not empty
 * @param turn how long one of them took, set-up and all: the median
 * @param compiling the JIT's work during them
 * @param pinned whether it ran them all on the other side's processors
 */
public record Fork(List<Reading> iterations, Duration turn, Duration compiling, boolean pinned) {
    /** Of the measured time. JMH's own bookkeeping keeps the JIT a little busy for good. */
    private static final double BUSY_COMPILER = 0.6;

    public String unit() {
        return iterations.getFirst().unit;
    }

    /** All the time over all the operations, so that a rare long pause weighs what it cost. */
    public double timePerOperation() {
        double time = iterations.stream()
                .mapToDouble(iteration -> iteration.operations * asTime(iteration.score))
                .sum();
        return time / operations();
    }

    /** In {@link #unit}. */
    public double score() {
        return asTime(timePerOperation());
    }

    public double operationsPerIteration() {
        return operations() / iterations.size();
    }

    /** The median iteration's, since JMH charges the last with the trial's tear-down. Empty if the JVM cannot tell. */
    public OptionalDouble bytesPerOperation() {
        return iterations.stream()
                .filter(iteration -> iteration.allocatedBytes >= 0)
                .mapToDouble(iteration -> (double) iteration.allocatedBytes / iteration.operations)
                .sorted()
                .skip((iterations.size() - 1) / 2)
                .findFirst();
    }

    boolean wasStillCompiling() {
        return compiling.toNanos() > BUSY_COMPILER * turn.toNanos() * iterations.size();
    }

    private double operations() {
        return iterations.stream()
                .mapToDouble(iteration -> iteration.operations)
                .sum();
    }

    /** Its own inverse. */
    private double asTime(double score) {
        return unit().startsWith("ops/") ? 1 / score : score;
    }
}
