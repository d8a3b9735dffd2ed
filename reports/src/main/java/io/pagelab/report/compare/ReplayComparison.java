package io.pagelab.report.compare;

import io.pagelab.report.result.FaultCount;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Judges the fault counts of two replays, which have no noise. */
record ReplayComparison(Thresholds thresholds) {
    private static final String METHOD = "A replay's fault counts are exact, so no statistics are needed.";

    Comparison judge(Run<FaultCount> baseline, Run<FaultCount> candidate) {
        Map<RowKey, FaultCount> before = byKey(baseline);
        Map<RowKey, FaultCount> after = byKey(candidate);
        if (Collections.disjoint(before.keySet(), after.keySet())) {
            throw Run.nothingInCommon(baseline, candidate, ReplayComparison::keyOf);
        }
        List<JudgedRow> rows = new ArrayList<>();
        before.forEach((key, count) -> {
            FaultCount other = after.remove(key);
            if (other != null
                    && (other.accesses() != count.accesses() || other.distinctPages() != count.distinctPages())) {
                throw new ResultFileException(
                        candidate.name(),
                        key.benchmark(),
                        "not the baseline's trace: " + sizeOf(other) + " against " + sizeOf(count));
            }
            rows.add(
                    other == null
                            ? JudgedRow.missing(key, thresholds.time(key), RowKey.FAULTS, sideOf(count))
                            : judge(key, count, other));
        });
        after.forEach(
                (key, count) -> rows.add(JudgedRow.added(key, thresholds.time(key), RowKey.FAULTS, sideOf(count))));
        List<String> warnings =
                thresholds.warnings(rows.stream().map(JudgedRow::key).toList());
        return Comparison.of(baseline.name(), candidate.name(), rows, warnings, METHOD);
    }

    private JudgedRow judge(RowKey key, FaultCount before, FaultCount after) {
        Interval growth = Interval.exactly((double) (after.faults() - before.faults()) / before.faults());
        double threshold = thresholds.time(key);
        return new JudgedRow(
                key,
                Verdict.of(growth, threshold),
                growth,
                threshold,
                RowKey.FAULTS,
                sideOf(before),
                sideOf(after),
                null,
                "");
    }

    /** Two sizes, such as 10% and 400, may come to the same frames, and then to the same row. */
    private static Map<RowKey, FaultCount> byKey(Run<FaultCount> run) {
        Map<RowKey, FaultCount> counts = new LinkedHashMap<>();
        for (FaultCount count : run.rows()) {
            FaultCount earlier = counts.put(keyOf(count), count);
            if (earlier != null && !earlier.equals(count)) {
                throw new ResultFileException(run.name(), keyOf(count).label(), "occurs twice, with different counts");
            }
        }
        return counts;
    }

    private static RowKey keyOf(FaultCount count) {
        Map<String, String> params = Map.of(
                "policy", count.policy(), "reclaimer", count.reclaimer(), "frames", Long.toString(count.frames()));
        return new RowKey(count.trace(), RowKey.FAULTS, 0, new TreeMap<>(params));
    }

    private static JudgedRow.Side sideOf(FaultCount count) {
        return new JudgedRow.Side((double) count.faults(), 1);
    }

    private static String sizeOf(FaultCount count) {
        return count.accesses() + " accesses to " + count.distinctPages() + " pages";
    }
}
