package io.pagelab.report.sequential;

import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import java.util.Arrays;
import java.util.OptionalInt;
import org.apache.commons.statistics.distribution.TDistribution;

/** What the fork pairs of one row say so far. For one thread. */
public final class Evidence {
    private static final double POWER = 0.95;

    private final Looks looks;
    private final double threshold;
    private final double[] sorted = new double[Looks.MAX_PAIRS];
    private Estimate estimate = new Estimate(0, 0, 0);

    public Evidence(Looks looks, double threshold) {
        this.looks = looks;
        this.threshold = threshold;
    }

    /** Adds a pair, unless {@link #isFull}: the logarithm of the candidate's time over the baseline's. */
    public void add(double logRatio) {
        int place = pairs();
        for (; place > 0 && sorted[place - 1] > logRatio; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = logRatio;
        estimate = Estimate.of(sorted, pairs() + 1);
    }

    public int pairs() {
        return estimate.pairs();
    }

    public boolean isFull() {
        return pairs() == Looks.MAX_PAIRS;
    }

    /** Whether to stop adding pairs. Ask after each. */
    public boolean isSettled() {
        return isFull() || (Looks.isDueAt(pairs()) && verdict() != Verdict.INCONCLUSIVE);
    }

    /** Holds its error rate only once the row is settled or the time is spent. */
    public Verdict verdict() {
        return pairs() == 0 ? Verdict.INCONCLUSIVE : Verdict.of(interval(), threshold);
    }

    /** Needs a pair. */
    public Interval interval() {
        return intervalOf(estimate);
    }

    /** Whether the best estimate, sure or not, is a regression. */
    boolean isSuspect() {
        return pairs() > 0 && Math.expm1(estimate.centre()) >= threshold;
    }

    /** How many more pairs like these would settle the row; empty if no allowed number would. Needs a pair. */
    public OptionalInt pairsToSettle() {
        return Looks.after(pairs())
                .filter(look -> Verdict.of(intervalOf(estimate.projectedTo(look)), threshold) != Verdict.INCONCLUSIVE)
                .map(look -> look - pairs())
                .findFirst();
    }

    /** The root mean square of the log ratios: the noise of one pair, if the sides are the same. Needs a pair. */
    public double noise() {
        return Math.sqrt(Arrays.stream(sorted, 0, pairs()).map(x -> x * x).sum() / pairs());
    }

    /** The smallest slowdown that this many such pairs tell from none in 95 % of runs. Needs a pair. */
    public double detectableSlowdown() {
        int freedom = estimate.degreesOfFreedom();
        double errors = looks.criticalValue(freedom) + TDistribution.of(freedom).inverseCumulativeProbability(POWER);
        return Math.expm1(errors * estimate.standardError());
    }

    private Interval intervalOf(Estimate of) {
        double reach = looks.criticalValue(of.degreesOfFreedom()) * of.standardError();
        return Interval.ofLogs(of.centre(), of.centre() - reach, of.centre() + reach);
    }
}
