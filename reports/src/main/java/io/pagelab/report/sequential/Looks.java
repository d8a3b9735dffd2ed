package io.pagelab.report.sequential;

import io.pagelab.report.verdict.Verdict;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * When a row may be judged, and how strictly. The suite's false-alarm rate is split evenly over its rows and over these
 * looks, so stopping at the first clear one cannot exceed it. A run that ends between two spends the share of the next.
 * For one thread.
 */
public final class Looks {
    static final int MAX_PAIRS = 400;

    private static final int[] PAIRS = {4, 6, 9, 12, 16, 21, 27, 35, 45, 60, 80, 110, 160, 250, MAX_PAIRS};

    private final double level;
    private final double[] criticalValues = new double[MAX_PAIRS + 1];

    /** For a suite of this many rows, those of other shards included. */
    public Looks(int rows) {
        level = Verdict.FALSE_ALARM_RATE / rows / PAIRS.length;
    }

    static boolean isDueAt(int pairs) {
        return Arrays.binarySearch(PAIRS, pairs) >= 0;
    }

    static IntStream after(int pairs) {
        return Arrays.stream(PAIRS).filter(look -> look > pairs);
    }

    /** How many standard errors an interval reaches each way. */
    double criticalValue(int degreesOfFreedom) {
        if (criticalValues[degreesOfFreedom] == 0) {
            criticalValues[degreesOfFreedom] =
                    TDistribution.of(degreesOfFreedom).inverseSurvivalProbability(level);
        }
        return criticalValues[degreesOfFreedom];
    }
}
