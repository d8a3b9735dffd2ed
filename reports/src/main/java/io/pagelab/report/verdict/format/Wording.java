package io.pagelab.report.verdict.format;

import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Says the same thing about a row in every format. */
final class Wording {
    private Wording() {}

    static Finding.Tone tone(Verdict verdict) {
        return switch (verdict) {
            case REGRESSED, MISSING -> Finding.Tone.BAD;
            case INCONCLUSIVE -> Finding.Tone.DOUBTFUL;
            case IMPROVED -> Finding.Tone.GOOD;
            case UNCHANGED, NEW -> Finding.Tone.NEUTRAL;
        };
    }

    static String slowdown(Interval interval) {
        double share = interval.slowdown();
        // A single fault more in a million must not read as no change.
        return interval.low() == interval.high() && share != 0 && Math.abs(share) < 0.0005
                ? (share > 0 ? "+" : "-") + Numbers.rounded(100 * Math.abs(share)) + "%"
                : change(share);
    }

    private static String change(double share) {
        return Double.isFinite(share) ? Numbers.signedPercent(share) : "any";
    }

    static String bounds(Interval interval) {
        return interval.low() == interval.high() ? "exact" : change(interval.low()) + " to " + change(interval.high());
    }

    static String score(JudgedRow row, JudgedRow.Side side) {
        return isReplay(row) ? Numbers.fixed(side.score(), 0) : Numbers.rounded(side.score()) + " " + row.unit();
    }

    static String bytes(Allocation allocation) {
        String before = Numbers.fixed(allocation.baseline(), 0);
        String after = Numbers.fixed(allocation.candidate(), 0);
        boolean slight = allocation.verdict() == Verdict.UNCHANGED
                && Math.abs(allocation.candidate() / allocation.baseline() - 1) < 0.001;
        return (allocation.varies() ? "~" : "") + (before.equals(after) || slight ? after : before + " to " + after);
    }

    /** What changed, as in "time +12.0% (+9.1% to +15.0%), 24 to 48 bytes per operation"; may be empty. */
    static String changes(JudgedRow row) {
        List<String> parts = new ArrayList<>();
        Interval interval = row.interval();
        Allocation allocation = row.allocation();
        if (interval != null && !isReplay(row)) {
            parts.add("time " + change(interval.slowdown()) + " (" + bounds(interval) + ")");
        } else if (row.baseline() != null && row.candidate() != null) {
            parts.add(score(row, row.baseline()) + " to " + score(row, row.candidate())
                    + (isReplay(row) ? " faults" : ""));
        }
        if (allocation != null && allocation.verdict() != Verdict.UNCHANGED) {
            parts.add(bytes(allocation) + " bytes per operation");
        }
        return String.join(", ", parts);
    }

    /** The row's note, and whatever its allocation has to add; may be empty. */
    static String remark(JudgedRow row) {
        Allocation allocation = row.allocation();
        if (allocation == null || (allocation.verdict() != Verdict.REGRESSED && !allocation.varies())) {
            return row.note();
        }
        String remark = allocation.verdict() == Verdict.REGRESSED
                ? "It allocates " + Numbers.fixed(allocation.candidate() - allocation.baseline(), 0)
                        + " bytes more per operation."
                : "Its allocation varies by " + Numbers.fixed(allocation.spread(), 0)
                        + " bytes between samples, which hides a change of that size.";
        return row.timeVerdict() == Verdict.INCONCLUSIVE && row.verdict() == Verdict.REGRESSED
                ? remark
                : (row.note() + " " + remark).strip();
    }

    static boolean isReplay(JudgedRow row) {
        return row.key().mode().equals(RowKey.FAULTS);
    }
}
