package io.pagelab.report.verdict;

import java.util.Locale;

/** What became of a row, or of a whole suite. */
public enum Verdict {
    /** Surely slower, and by the best estimate at least the threshold. */
    REGRESSED,
    /** Would have regressed with the sides swapped. */
    IMPROVED,
    /** Surely not slower by the threshold. */
    UNCHANGED,
    INCONCLUSIVE,
    /** The baseline has a result and the candidate has none, as after a crash. */
    MISSING,
    /** Only the candidate has it. */
    NEW;

    /** The share of comparisons of unchanged code that may report a regression. Rows split it evenly. */
    public static final double FALSE_ALARM_RATE = 0.01;

    public static Verdict of(Interval interval, double threshold) {
        if (interval.low() > 0 && interval.slowdown() >= threshold) {
            return REGRESSED;
        }
        if (interval.high() < 0 && 1 / (1 + interval.slowdown()) - 1 >= threshold) {
            return IMPROVED;
        }
        // The second test matters to a threshold of zero.
        return interval.high() < threshold || interval.high() <= 0 ? UNCHANGED : INCONCLUSIVE;
    }

    /** Whether it fails a build. */
    public boolean fails() {
        return this == REGRESSED || this == MISSING;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
