package io.pagelab.report.verdict.format;

import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.view.Cell;
import org.jspecify.annotations.Nullable;

/** The {@link Wording} of a row's figures, with the numbers behind it. */
final class VerdictCells {
    private VerdictCells() {}

    static Cell slowdown(@Nullable Interval interval) {
        return interval == null
                ? Cell.NONE
                : Cell.showing(Wording.slowdown(interval)).with(Cell.FRACTION, interval.slowdown());
    }

    static Cell bounds(@Nullable Interval interval) {
        return interval == null
                ? Cell.NONE
                : Cell.showing(Wording.bounds(interval))
                        .with("low", interval.low())
                        .with("high", interval.high());
    }

    static Cell score(JudgedRow row, JudgedRow.@Nullable Side side) {
        return side == null
                ? Cell.NONE
                : Cell.showing(Wording.score(row, side)).with("", side.score()).with("unit", row.unit());
    }

    static Cell bytes(@Nullable Allocation allocation) {
        return allocation == null
                ? Cell.NONE
                : Cell.showing(Wording.bytes(allocation))
                        .with("baseline", allocation.baseline())
                        .with("candidate", allocation.candidate());
    }
}
