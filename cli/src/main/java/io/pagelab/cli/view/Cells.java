package io.pagelab.cli.view;

import io.pagelab.replay.load.Spans;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Numbers;

/** The cells that several commands' tables share. */
final class Cells {
    private Cells() {}

    static Cell time(long nanos) {
        return Cell.showing(Spans.text(nanos)).with("ns", nanos);
    }

    static Cell seconds(double seconds, int decimals) {
        return Cell.number(seconds, value -> Numbers.fixed(value, decimals));
    }
}
