package io.pagelab.bench.performance;

import io.pagelab.report.view.Numbers;
import java.util.Map;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * One side's figure over the other's: the geometric mean over the rounds, each of which had fresh JVMs.
 *
 * @param low of Student's 95 % interval on the logarithms; null after one round
 */
public record Ratio(
        double value, @Nullable Double low, @Nullable Double high, int rounds) {
    private static final double UPPER_QUANTILE = 0.975;

    /** Both are by round. Only those that both sides finished count, and without any there is no ratio. */
    static @Nullable Ratio of(Map<Integer, Double> ours, Map<Integer, Double> theirs) {
        double[] logs = ours.entrySet().stream()
                .mapToDouble(own -> Math.log(own.getValue() / theirs.getOrDefault(own.getKey(), Double.NaN)))
                .filter(Double::isFinite)
                .toArray();
        if (logs.length < 2) {
            return logs.length == 0 ? null : new Ratio(Math.exp(logs[0]), null, null, 1);
        }
        double mean = StatUtils.mean(logs);
        double margin = new TDistribution(null, logs.length - 1).inverseCumulativeProbability(UPPER_QUANTILE)
                * Math.sqrt(StatUtils.variance(logs) / logs.length);
        return new Ratio(Math.exp(mean), Math.exp(mean - margin), Math.exp(mean + margin), logs.length);
    }

    String interval() {
        return low == null || high == null ? Numbers.NONE : Numbers.fixed(low, 2) + " to " + Numbers.fixed(high, 2);
    }
}
