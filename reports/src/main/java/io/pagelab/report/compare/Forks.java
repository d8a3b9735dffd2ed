package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhRow;
import java.util.Arrays;

/**
 * How the forks of one row on one side scatter.
 *
 * @param count 0 where the file has no raw data
 * @param variance of the logarithms of their times; 0 with fewer than two
 */
record Forks(int count, double variance) {
    /** Forks that agree to the last digit have met the clock's resolution, and do not prove the absence of noise. */
    private static final double LEAST_VARIANCE = 1e-8;

    static Forks of(JmhRow row) {
        double[] logs = row.forkSecondsPerOp().stream()
                .mapToDouble(Math::log)
                .filter(Double::isFinite)
                .toArray();
        return new Forks(logs.length, logs.length < 2 ? 0 : Math.max(LEAST_VARIANCE, varianceOf(logs)));
    }

    static double varianceOf(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / (values.length - 1);
    }

    boolean showNoise() {
        return count > 1;
    }

    double varianceOfMean() {
        return variance / count;
    }
}
