package io.pagelab.report.verdict;

import org.jspecify.annotations.Nullable;

/**
 * One benchmark on both sides.
 *
 * @param timeVerdict before allocation has its say
 * @param interval null where there is no ratio to give
 * @param unit of both scores, such as {@code ops/s}
 * @param allocation null unless both sides measured it
 * @param note why the row is missing, or what would settle it, in whole sentences; may be empty
 */
public record JudgedRow(
        RowKey key,
        Verdict timeVerdict,
        @Nullable Interval interval,
        double threshold,
        String unit,
        @Nullable Side baseline,
        @Nullable Side candidate,
        @Nullable Allocation allocation,
        String note) {
    /**
     * What one side scored.
     *
     * @param forks the replicates behind the score; 0 where the source does not tell
     */
    public record Side(double score, int forks) {}

    /** A row that could not be measured on both sides: missing, new or inconclusive. */
    public static JudgedRow unmeasured(RowKey key, Verdict verdict, double threshold, String note) {
        return new JudgedRow(key, verdict, null, threshold, "", null, null, null, note);
    }

    /** A row that only the baseline has. */
    public static JudgedRow missing(RowKey key, double threshold, String unit, @Nullable Side baseline) {
        String note = "The candidate has no such row: it crashed, or was removed or renamed.";
        return new JudgedRow(key, Verdict.MISSING, null, threshold, unit, baseline, null, null, note);
    }

    /** A row that only the candidate has. */
    public static JudgedRow added(RowKey key, double threshold, String unit, @Nullable Side candidate) {
        return new JudgedRow(key, Verdict.NEW, null, threshold, unit, null, candidate, null, "");
    }

    /** The verdict on time, unless that on allocation is worse. */
    public Verdict verdict() {
        if (allocation == null || timeVerdict.fails()) {
            return timeVerdict;
        }
        return switch (allocation.verdict()) {
            case REGRESSED, INCONCLUSIVE -> allocation.verdict();
            default -> timeVerdict;
        };
    }
}
