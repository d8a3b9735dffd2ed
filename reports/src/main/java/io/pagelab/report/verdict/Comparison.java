package io.pagelab.report.verdict;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two sides, judged row by row.
 *
 * @param baseline its name: a file, a jar or a revision
 * @param warnings reasons for doubt, in whole sentences
 * @param failures where the run itself went wrong, so that it cannot pass; in whole sentences
 * @param method how the rows were judged, in a sentence or two
 * @param shard null for a whole suite
 */
public record Comparison(
        String baseline,
        String candidate,
        List<JudgedRow> rows,
        List<String> warnings,
        List<String> failures,
        String method,
        @Nullable Shard shard,
        List<Profile> profiles) {
    /**
     * The part of a suite that one machine ran.
     *
     * @param index from 1 to {@code count}
     * @param suiteId equal in all shards of one run, and different for other sides or settings
     * @param suite the rows of all shards together; each must be judged by exactly one
     */
    public record Shard(int index, int count, String suiteId, List<RowKey> suite) {}

    /** A file beside the page that shows where a row's time went. */
    public record Profile(String title, String fileName) {}

    /** A whole suite, without profiles. */
    public static Comparison of(
            String baseline, String candidate, List<JudgedRow> rows, List<String> warnings, String method) {
        return new Comparison(baseline, candidate, rows, warnings, List.of(), method, null, List.of());
    }

    /** The gravest verdict of any row, and inconclusive at best after a failure. New rows have no say. */
    public Verdict verdict() {
        return Stream.of(Verdict.REGRESSED, Verdict.MISSING, Verdict.INCONCLUSIVE, Verdict.IMPROVED)
                .filter(verdict ->
                        !rowsThatAre(verdict).isEmpty() || (verdict == Verdict.INCONCLUSIVE && !failures.isEmpty()))
                .findFirst()
                .orElse(Verdict.UNCHANGED);
    }

    public List<JudgedRow> rowsThatAre(Verdict verdict) {
        return rows.stream().filter(row -> row.verdict() == verdict).toList();
    }
}
