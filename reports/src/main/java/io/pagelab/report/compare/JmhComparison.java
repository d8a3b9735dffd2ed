package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhFile;
import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Judges the rows of two JMH runs. */
record JmhComparison(Thresholds thresholds, double forkNoise) {
    private static final String METHOD = "The replicate is a fork, and the intervals come from a moderated Welch test"
            + " on log times. They are wide enough that a suite of unchanged code raises a false alarm in 1% of runs,"
            + " if both sides met the same machine in the same state.";

    record Pair(JmhRow baseline, JmhRow candidate) {
        /** Text shortens names and tells no threads, so the other side's key says more. */
        RowKey key() {
            return candidate.key().threads() > 0 ? candidate.key() : baseline.key();
        }

        boolean showsNoise() {
            return Forks.of(baseline).showNoise() && Forks.of(candidate).showNoise();
        }
    }

    Comparison judge(Run<JmhRow> baseline, Run<JmhRow> candidate) {
        Matching matching = Matching.of(baseline.rows(), candidate.rows());
        List<Pair> pairs = new ArrayList<>();
        List<JudgedRow> unmatched = new ArrayList<>();
        for (JmhRow row : baseline.rows()) {
            JmhRow counterpart = matching.counterparts().get(row.key());
            if (counterpart == null) {
                unmatched.add(JudgedRow.missing(row.key(), thresholds.time(row.key()), unitOf(row), sideOf(row, row)));
            } else {
                pairs.add(new Pair(row, counterpart));
            }
        }
        if (pairs.isEmpty()) {
            throw Run.nothingInCommon(baseline, candidate, JmhRow::key);
        }
        for (JmhRow row : matching.added()) {
            unmatched.add(JudgedRow.added(row.key(), thresholds.time(row.key()), unitOf(row), sideOf(row, row)));
        }

        SuiteNoise suite = SuiteNoise.of(pairs.stream()
                .filter(Pair::showsNoise)
                .map(pair -> SuiteNoise.Sample.of(Forks.of(pair.baseline()), Forks.of(pair.candidate())))
                .toList());
        TimeJudge time = new TimeJudge(pairs.size(), forkNoise, suite);
        List<JudgedRow> rows = new ArrayList<>();
        pairs.forEach(pair -> rows.add(judge(pair, time)));
        rows.addAll(unmatched);

        List<String> warnings = new ArrayList<>(Differences.ofMachines(baseline.file(), candidate.file()));
        warnings.addAll(Differences.ofSetups(pairs));
        warnings.addAll(doubts(pairs));
        warnings.addAll(thresholds.warnings(rows.stream().map(JudgedRow::key).toList()));
        return Comparison.of(baseline.name(), candidate.name(), rows, warnings, METHOD);
    }

    private JudgedRow judge(Pair pair, TimeJudge time) {
        JmhRow before = pair.baseline();
        JmhRow after = pair.candidate();
        double threshold = thresholds.time(pair.key());
        TimeJudge.Judgement judgement = time.judge(before, after, threshold);
        Allocation allocation = null;
        if (!before.bytesPerOp().isEmpty() && !after.bytesPerOp().isEmpty()) {
            allocation = Allocation.judge(
                    before.bytesPerOp(),
                    after.bytesPerOp(),
                    Math.min(before.operationsPerIteration(), after.operationsPerIteration()),
                    thresholds.allocation(pair.key()));
        }
        return new JudgedRow(
                pair.key(),
                judgement.verdict(),
                judgement.interval(),
                threshold,
                unitOf(after),
                sideOf(before, after),
                sideOf(after, after),
                judgement.verdict() == Verdict.MISSING ? null : allocation,
                judgement.note());
    }

    private static String unitOf(JmhRow row) {
        return row.unit().name();
    }

    private static JudgedRow.@Nullable Side sideOf(JmhRow row, JmhRow inUnitOf) {
        double score = row.unit().equals(inUnitOf.unit())
                ? row.score()
                : inUnitOf.unit().score(row.secondsPerOp());
        return Double.isFinite(score) ? new JudgedRow.Side(score, row.forks().size()) : null;
    }

    private List<String> doubts(List<Pair> pairs) {
        List<String> doubts = new ArrayList<>();
        addDoubt(
                doubts,
                pairs,
                pair -> !pair.showsNoise(),
                "a side has one fork or no raw data, so a noise of " + Numbers.percent(forkNoise)
                        + " between forks is assumed (--fork-noise). JMH's -f 5 -rf json would measure it.");
        addDoubt(
                doubts,
                pairs,
                pair -> pair.baseline().bytesPerOp().isEmpty()
                        != pair.candidate().bytesPerOp().isEmpty(),
                "only one side measured allocation, so it is not gated. Run both with -prof gc.");
        addDoubt(
                doubts,
                pairs,
                pair -> pair.baseline().key().params().containsKey(JmhFile.REPEAT)
                        || pair.candidate().key().params().containsKey(JmhFile.REPEAT),
                "the name, mode and parameters repeat those of an earlier row, so rows are paired in their order.");
        return doubts;
    }

    private static void addDoubt(List<String> doubts, List<Pair> pairs, Predicate<Pair> applies, String doubt) {
        long count = pairs.stream().filter(applies).count();
        if (count > 0) {
            doubts.add("In " + Numbers.counted(count, "row") + " " + doubt);
        }
    }
}
