package io.pagelab.report.compare;

import java.util.List;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * What the whole suite says about the noise of any one row. Two or three forks leave a row's own variance so unsure
 * that even a doubling could hide, and this adds degrees of freedom as far as the rows resemble each other. It is the
 * empirical Bayes prior of Smyth's moderated t, fitted by the moments of the log variances.
 *
 * @param freedom how many degrees of freedom the suite's word is worth
 */
record SuiteNoise(double variance, double freedom) {
    /** Low, so that quiet rows cannot vouch for a noisy one among them. */
    private static final double MOST_FREEDOM = 4;

    private static final double FREEDOM_STEP = 0.05;

    /** A row's variance between forks, pooled over both sides. */
    record Sample(double variance, int freedom) {
        static Sample of(Forks one, Forks other) {
            int freedom = one.count() + other.count() - 2;
            double squares = one.variance() * (one.count() - 1) + other.variance() * (other.count() - 1);
            return new Sample(squares / freedom, freedom);
        }
    }

    static SuiteNoise of(List<Sample> rows) {
        if (rows.size() < 2) {
            return new SuiteNoise(0, 0);
        }
        double[] logs = new double[rows.size()];
        double mean = 0;
        double byChance = 0;
        for (int i = 0; i < logs.length; i++) {
            Sample row = rows.get(i);
            logs[i] = Math.log(row.variance()) - biasOfLog(row.freedom());
            mean += logs[i] / logs.length;
            byChance += Trigamma.value(row.freedom() / 2.0) / logs.length;
        }
        double betweenRows = Forks.varianceOf(logs) - byChance;
        double freedom = Math.min(MOST_FREEDOM, logs.length - 1);
        while (freedom > 2 * FREEDOM_STEP && Trigamma.value(freedom / 2) < betweenRows) {
            freedom -= FREEDOM_STEP;
        }
        // Where the cap holds the freedom down, the full correction would understate rows that are in fact alike.
        double correction = Trigamma.value(freedom / 2) < 2 * betweenRows ? biasOfLog(freedom) : 0;
        return new SuiteNoise(Math.exp(mean + correction), freedom);
    }

    /** Raises a variance that is suspiciously low, and never lowers one. */
    double moderate(double own, double ownFreedom) {
        return Math.max(own, (freedom * variance + ownFreedom * own) / (freedom + ownFreedom));
    }

    private static double biasOfLog(double freedom) {
        return Digamma.value(freedom / 2) - Math.log(freedom / 2);
    }
}
