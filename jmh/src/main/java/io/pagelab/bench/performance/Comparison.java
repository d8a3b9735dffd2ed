package io.pagelab.bench.performance;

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
        return new Table(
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

    private List<String> cells() {
        return List.of(
                work,
                keys,
                against,
                Numbers.whole(threads),
                Numbers.orNone(ours, Numbers::rounded),
                Numbers.orNone(theirs, Numbers::rounded),
                ratio == null ? Numbers.NONE : Numbers.fixed(ratio.value(), 2),
                ratio == null ? Numbers.NONE : ratio.interval(),
                target == null ? Numbers.NONE : target.text(),
                verdict.isEmpty() ? Numbers.NONE : verdict);
    }
}
