package io.pagelab.bench.performance;

import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of the page.
 *
 * @param ours the geometric mean over the rounds, in the unit of its table; null if no fork finished
 * @param verdict against the target, or why there is no ratio; empty where there is no target
 */
public record Comparison(
        String work,
        String keys,
        int threads,
        String against,
        @Nullable Double ours,
        @Nullable Double theirs,
        @Nullable Ratio ratio,
        @Nullable Target target,
        String verdict) {

    static Table table(List<Comparison> rows) {
        return Table.of(
                List.of(
                        "Work",
                        "Keys",
                        "Against",
                        "Threads",
                        "pagelab",
                        "Other",
                        "Ratio",
                        "95 % interval",
                        "Target",
                        "Verdict"),
                3,
                rows.stream().map(Comparison::cells).toList());
    }

    private List<Cell> cells() {
        return List.of(
                Cell.plain(work),
                Cell.plain(keys),
                Cell.plain(against),
                Cell.whole(threads),
                Cell.number(ours, Numbers::rounded),
                Cell.number(theirs, Numbers::rounded),
                ratio == null ? Cell.NONE : Cell.number(ratio.value(), value -> Numbers.fixed(value, 2)),
                ratio == null ? Cell.NONE : Cell.plain(ratio.interval()),
                target == null ? Cell.NONE : Cell.plain(target.text()),
                verdict.isEmpty() ? Cell.NONE : Cell.plain(verdict));
    }
}
