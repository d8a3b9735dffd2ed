package io.pagelab.report.sequential;

/**
 * The trimmed mean of some log ratios, after Tukey and McLaughlin. Leaving out a fifth at each end keeps the rare wild
 * fork from moving it.
 *
 * @param spread the standard error times the root of the pairs
 */
record Estimate(double centre, double spread, int pairs) {
    /**
     * Counted as one more pair's worth of noise. A benchmark whose forks fall into a fast and a slow kind can give a
     * few pairs that agree closely by chance, and they must not pass for a quiet machine.
     */
    private static final double ASSUMED_NOISE = 0.10;

    /** Of the first {@code pairs} values, which ascend. */
    static Estimate of(double[] sorted, int pairs) {
        int trimmed = trimmedOf(pairs);
        int kept = pairs - 2 * trimmed;
        double lowest = sorted[trimmed];
        double highest = sorted[pairs - 1 - trimmed];
        double sum = 0;
        for (int i = trimmed; i < pairs - trimmed; i++) {
            sum += sorted[i];
        }
        double winsorisedMean = (sum + trimmed * (lowest + highest)) / pairs;
        double squares = 0;
        for (int i = 0; i < pairs; i++) {
            double deviation = Math.clamp(sorted[i], lowest, highest) - winsorisedMean;
            squares += deviation * deviation;
        }
        double variance = (ASSUMED_NOISE * ASSUMED_NOISE + squares * pairs / kept) / kept;
        return new Estimate(sum / kept, Math.sqrt(variance), pairs);
    }

    /** What more pairs would give if they were like these. */
    Estimate projectedTo(int morePairs) {
        return new Estimate(centre, spread, morePairs);
    }

    double standardError() {
        return spread / Math.sqrt(pairs);
    }

    /** One fewer than the kept pairs, and one more for the assumed noise. */
    int degreesOfFreedom() {
        return pairs - 2 * trimmedOf(pairs);
    }

    private static int trimmedOf(int pairs) {
        return pairs / 5;
    }
}
