package io.pagelab.correlate;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.Setting;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * One reclaimer's settings, each run once in virtual time and twice live. Each figure is Spearman's ρ, with ties at their
 * mean rank. It is NaN if either side is the same for all settings.
 */
public record Correlation(String reclaimer, String policy, Scenario scenario, List<Sample> samples) {
    /** What screening needs of stall time. */
    public static final double GOOD_ENOUGH = 0.8;

    public record Sample(Setting setting, Outcome virtual, Outcome firstLive, Outcome secondLive) {
        /** The mean of the two runs. */
        public double live(ToDoubleFunction<Outcome> figure) {
            return (figure.applyAsDouble(firstLive) + figure.applyAsDouble(secondLive)) / 2;
        }
    }

    /** Between virtual time and the mean of the live runs. */
    public double predicted(ToDoubleFunction<Outcome> figure) {
        return spearman(sample -> figure.applyAsDouble(sample.virtual()), sample -> sample.live(figure));
    }

    /** Between the first live runs and the second. */
    public double repeated(ToDoubleFunction<Outcome> figure) {
        return spearman(
                sample -> figure.applyAsDouble(sample.firstLive()),
                sample -> figure.applyAsDouble(sample.secondLive()));
    }

    /** The median of virtual over live, among the settings for which both are above zero. NaN if there is none. */
    public double ratio(ToDoubleFunction<Outcome> figure) {
        double[] ratios = samples.stream()
                .mapToDouble(sample -> figure.applyAsDouble(sample.virtual()) / sample.live(figure))
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .toArray();
        return new Median().evaluate(ratios);
    }

    private double spearman(ToDoubleFunction<Sample> one, ToDoubleFunction<Sample> other) {
        return new SpearmansCorrelation()
                .correlation(
                        samples.stream().mapToDouble(one).toArray(),
                        samples.stream().mapToDouble(other).toArray());
    }
}
