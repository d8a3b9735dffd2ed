package io.pagelab.report.verdict;

/** A slowdown and its bounds, as the relative growth in time per operation: 0.1 is 10 % slower. */
public record Interval(double slowdown, double low, double high) {
    /** From logarithms of the candidate's time over the baseline's. A bound may be infinite. */
    public static Interval ofLogs(double centre, double low, double high) {
        return new Interval(Math.expm1(centre), Math.expm1(low), Math.expm1(high));
    }

    /** For a figure without noise. */
    public static Interval exactly(double slowdown) {
        return new Interval(slowdown, slowdown, slowdown);
    }
}
