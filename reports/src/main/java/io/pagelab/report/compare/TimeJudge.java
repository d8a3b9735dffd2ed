package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Numbers;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** Judges the time of one row after another, by Welch's t on the logarithms of the forks' times. For one thread. */
final class TimeJudge {
    private static final int MOST_FORKS = 500;
    /** One cold iteration can make a row's own error huge, and that must not excuse a doubling. */
    private static final double UNDER_A_DOUBLING = Math.log(1.9);

    private static final double JMH_TAIL = 0.0005;
    private static final String FEW_DIGITS = "The file keeps too few digits: use JSON, or another unit with JMH's -tu.";

    private final double level;
    private final double normalQuantile;
    private final double assumedNoise;
    private final SuiteNoise suite;
    private final Map<Integer, Double> quantileByForks = new HashMap<>();

    record Judgement(Verdict verdict, @Nullable Interval interval, String note) {}

    /** In logarithms: half the interval's width, and the standard deviation between forks behind it. */
    private record Noise(double halfWidth, double perFork) {}

    /** The assumed noise is the standard deviation between forks, as a share, for rows that do not show theirs. */
    TimeJudge(int rows, double assumedNoise, SuiteNoise suite) {
        this.level = Verdict.FALSE_ALARM_RATE / rows;
        this.normalQuantile = NormalDistribution.of(0, 1).inverseSurvivalProbability(level);
        this.assumedNoise = Math.log1p(assumedNoise);
        this.suite = suite;
    }

    Judgement judge(JmhRow baseline, JmhRow candidate, double threshold) {
        if (Double.isNaN(candidate.score()) || Double.isNaN(baseline.score())) {
            return Double.isNaN(baseline.score())
                    ? new Judgement(Verdict.INCONCLUSIVE, null, "The baseline's score is not a number.")
                    : new Judgement(Verdict.MISSING, null, "The candidate's score is not a number.");
        }
        if (baseline.score() == 0 || candidate.score() == 0) {
            return judgeZero(baseline, candidate);
        }
        Forks before = Forks.of(baseline);
        Forks after = Forks.of(candidate);
        boolean measured = before.showNoise() && after.showNoise();
        Noise noise = measured ? measured(before, after) : assumed(baseline, before, candidate, after);
        double rounding = baseline.summary().rounding() + candidate.summary().rounding();
        double centre = Math.log(candidate.secondsPerOp() / baseline.secondsPerOp());
        double reach = noise.halfWidth() + rounding;
        Interval interval = Interval.ofLogs(centre, centre - reach, centre + reach);
        Verdict verdict = Verdict.of(interval, threshold);
        if (verdict != Verdict.INCONCLUSIVE) {
            return new Judgement(verdict, interval, "");
        }
        if (rounding > noise.halfWidth()) {
            return new Judgement(verdict, interval, FEW_DIGITS);
        }
        double margin = interval.slowdown() >= threshold ? centre : Math.log1p(threshold) - centre;
        int forks = Math.min(before.count(), after.count());
        return new Judgement(verdict, interval, advice(forks, noise.perFork(), margin));
    }

    private Noise measured(Forks before, Forks after) {
        double one = before.varianceOfMean();
        double other = after.varianceOfMean();
        double freedom = (one + other)
                * (one + other)
                / (one * one / (before.count() - 1) + other * other / (after.count() - 1));
        double weight = 1.0 / before.count() + 1.0 / after.count();
        double perFork = Math.sqrt(suite.moderate((one + other) / weight, freedom));
        double welch = quantile(freedom + suite.freedom(), level) * perFork * Math.sqrt(weight);
        // With one or two degrees of freedom t is huge, but two forks must not tell less than one would.
        double fromOneFork = normalQuantile * Math.sqrt(2) * Math.max(assumedNoise, 2 * perFork);
        return new Noise(Math.min(welch, fromOneFork), perFork);
    }

    private Noise assumed(JmhRow baseline, Forks before, JmhRow candidate, Forks after) {
        double both = Math.hypot(assumedError(baseline, before), assumedError(candidate, after));
        double widest = Math.max(normalQuantile * Math.sqrt(2) * assumedNoise, UNDER_A_DOUBLING);
        return new Noise(Math.min(normalQuantile * both, widest), both / Math.sqrt(2));
    }

    /** The assumed noise, unless the row itself shows more. */
    private double assumedError(JmhRow row, Forks forks) {
        double shown = forks.showNoise() ? Math.sqrt(forks.varianceOfMean()) : relativeError(row);
        return Math.max(assumedNoise, shown);
    }

    /** The standard error behind JMH's interval. It takes iterations for independent, so it is a lower bound. */
    private static double relativeError(JmhRow row) {
        JmhRow.Summary summary = row.summary();
        double freedom = summary.samples() > 1 ? summary.samples() - 1 : Double.POSITIVE_INFINITY;
        return summary.error() / quantile(freedom, JMH_TAIL) / summary.score();
    }

    /** Zero has no ratio to anything, so the question is whether the other score lies clear of it. */
    private Judgement judgeZero(JmhRow baseline, JmhRow candidate) {
        JmhRow other = baseline.score() == 0 ? candidate : baseline;
        if (other.score() == 0) {
            return baseline.summary().rounding() + candidate.summary().rounding() == 0
                    ? new Judgement(Verdict.UNCHANGED, Interval.exactly(0), "")
                    : new Judgement(Verdict.INCONCLUSIVE, null, FEW_DIGITS);
        }
        JmhRow zero = baseline.score() == 0 ? baseline : candidate;
        double hidden =
                other.unit().score(zero.unit().secondsPerOp(zero.summary().rounding()));
        Forks forks = Forks.of(other);
        double error = forks.showNoise() ? Math.sqrt(forks.varianceOfMean()) : assumedError(other, forks);
        if (other.score() * (1 - normalQuantile * error - other.summary().rounding()) <= hidden) {
            String note = hidden > 0 ? FEW_DIGITS : "One score is zero, and the other is not clear of it.";
            return new Judgement(Verdict.INCONCLUSIVE, null, note);
        }
        return new Judgement(
                candidate.secondsPerOp() > baseline.secondsPerOp() ? Verdict.REGRESSED : Verdict.IMPROVED,
                null,
                "One score is zero, so the absolute change is judged.");
    }

    /** Supposes that the estimate and the noise stay as they are. */
    private String advice(int forks, double perFork, double margin) {
        for (int needed = Math.max(3, forks + 1); needed <= MOST_FORKS; needed += 1 + needed / 10) {
            double quantile = quantileByForks.computeIfAbsent(needed, count -> quantile(2.0 * (count - 1), level));
            if (quantile * perFork * Math.sqrt(2.0 / needed) < margin) {
                return "About " + Numbers.counted(needed - Math.max(1, forks), "more fork") + " a side"
                        + (forks == 0 ? ", saved as JSON," : "") + " would settle it"
                        + (forks > 1 ? "." : " at the assumed noise.");
            }
        }
        return "So near the threshold that " + MOST_FORKS + " forks a side would not settle it.";
    }

    private static double quantile(double freedom, double tail) {
        return TDistribution.of(freedom).inverseSurvivalProbability(tail);
    }
}
