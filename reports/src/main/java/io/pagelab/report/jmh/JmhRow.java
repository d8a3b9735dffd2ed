package io.pagelab.report.jmh;

import io.pagelab.report.verdict.RowKey;
import java.util.List;
import java.util.Map;

/**
 * One primary result.
 *
 * @param forks the score of each measured iteration, fork by fork; empty where the file has no raw data
 * @param bytesPerOp samples of the allocation, one for each fork if there are several; empty without the gc profiler
 * @param iterationSeconds how long an iteration lasts; 0 for a single shot, and taken to be 1 where the file is silent
 * @param setup as much as the file tells about the run
 */
public record JmhRow(
        RowKey key,
        Summary summary,
        List<List<Double>> forks,
        List<Double> bytesPerOp,
        double iterationSeconds,
        Map<Setup, String> setup) {
    static final double USUAL_ITERATION_SECONDS = 1;

    /**
     * What every format holds.
     *
     * @param score NaN where JMH gave no finite number
     * @param error half the width of JMH's 99.9 % interval, or 0 without one
     * @param samples how many values JMH averaged, or 0 where the file does not tell
     * @param rounding the logarithm of the factor by which printing may have moved the score; for a score of
     *     zero, the most that it may have been
     */
    public record Summary(double score, ScoreUnit unit, double error, long samples, double rounding) {}

    /** A circumstance that should be the same on both sides. */
    public enum Setup {
        JDK("JDK"),
        VM("virtual machine"),
        JVM_FLAGS("JVM flags"),
        JVM_PATH("path of the JVM, so perhaps in machine"),
        JMH("JMH version"),
        WARM_UP("warm-up"),
        BATCH_SIZE("batch size");

        private final String title;

        Setup(String title) {
            this.title = title;
        }

        /** Completes "the runs differ in". */
        public String title() {
            return title;
        }
    }

    public double score() {
        return summary.score();
    }

    public ScoreUnit unit() {
        return summary.unit();
    }

    /** The score as a time, whatever the mode. NaN without a score; zero or infinite for a score of zero. */
    public double secondsPerOp() {
        return unit().secondsPerOp(score());
    }

    /** Each fork's mean as a time, whatever the mode. */
    public List<Double> forkSecondsPerOp() {
        return forks.stream()
                .map(fork -> fork.stream().mapToDouble(x -> x).average().orElseThrow())
                .map(unit()::secondsPerOp)
                .toList();
    }

    /** Roughly how many operations share what JMH itself allocates in an iteration. */
    public double operationsPerIteration() {
        return iterationSeconds == 0 ? 1 : iterationSeconds / secondsPerOp();
    }

    JmhRow withKey(RowKey other) {
        return new JmhRow(other, summary, forks, bytesPerOp, iterationSeconds, setup);
    }
}
