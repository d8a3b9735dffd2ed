package io.pagelab.replay.workload;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** The law of the {@code lognormal} generator: a stack depth is floor(exp(mu + sigma z)) for a standard normal z. */
public record LogNormalDepth(double mu, double sigma) {
    public static final int LEAST_MU = -20;
    public static final int MOST_MU = 40;
    public static final int MOST_SIGMA = 10;

    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    /** The chance of a depth below {@code depth}. */
    public double chanceBelow(double depth) {
        double excess = StrictMath.log(depth) - mu;
        if (sigma == 0) {
            return excess > 0 ? 1 : 0;
        }
        return STANDARD.cumulativeProbability(excess / sigma);
    }

    /** Saturates at the largest int. */
    int at(double z) {
        return (int) StrictMath.exp(mu + sigma * z);
    }

    int quantile(double chance) {
        return at(sigma == 0 ? 0 : STANDARD.inverseCumulativeProbability(chance));
    }
}
