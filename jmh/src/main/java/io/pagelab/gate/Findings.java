package io.pagelab.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.gate.GateRequest.ShardNumber;
import io.pagelab.gate.fork.Manner;
import io.pagelab.gate.fork.Pair;
import io.pagelab.report.sequential.Calibration;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Numbers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sums up the rows of a run, whether or not it ran to its end. */
record Findings(GateRequest request, Stage stage, Suite suite, List<RowRun> rows, boolean ranToEnd) {
    private static final double DOUBLING = 1;

    Comparison comparison(Profiles profiles) {
        List<String> warnings = new ArrayList<>(stage.warnings());
        warnings.addAll(suite.warnings());
        warnings.addAll(request.thresholds().warnings(suite.keys()));
        rows.stream()
                .filter(Findings::neverWarmedUp)
                .forEach(row -> warnings.add(
                        "The JIT was still busy while " + row.key().shortLabel() + " was measured. Raise --warmups."));
        warnings.addAll(profiles.warnings());
        return new Comparison(
                stage.baseline().name(),
                stage.candidate().name(),
                judgedRows(),
                warnings,
                failures(),
                method(),
                shard(),
                profiles.links());
    }

    Calibration calibration() {
        return new Calibration(
                rows.stream()
                        .flatMap(row -> row.pairs().stream())
                        .map(Pair::took)
                        .reduce(Duration.ZERO, Duration::plus)
                        .toSeconds(),
                rows.stream()
                        .filter(row -> !row.pairs().isEmpty())
                        .map(row -> Calibration.Row.of(row.key(), row.evidence()))
                        .toList());
    }

    private List<JudgedRow> judgedRows() {
        Judge judge = new Judge(request.thresholds());
        Map<RowKey, JudgedRow> measured = rows.stream().collect(Collectors.toMap(RowRun::key, judge::judge));
        return suite.keysOf(request.selection().shard()).stream()
                .map(key -> measured.containsKey(key) ? measured.get(key) : judge.unshared(key, suite))
                .toList();
    }

    /** A row that was never measured, or looks far slower, must not pass as merely inconclusive. */
    private List<String> failures() {
        List<String> failures = new ArrayList<>();
        rows.forEach(row -> Judge.failureOf(row).ifPresent(failures::add));
        rows.stream()
                .filter(RowRun::isStalled)
                .forEach(row -> failures.add(row.key().shortLabel() + " seems to have hung in its last pair."));
        long unmeasured = rows.stream()
                .filter(row -> row.pairs().isEmpty() && row.failure().isEmpty())
                .count();
        if (!ranToEnd) {
            failures.add("The run was stopped early. These are the pairs that had finished.");
        } else if (unmeasured > 0) {
            failures.add("The time ran out before the first pair of " + Numbers.counted(unmeasured, "row")
                    + ". Raise --minutes, or select fewer rows.");
        }
        if (ranToEnd && !request.calibrates()) {
            rows.stream().filter(this::looksDoubled).map(Findings::unproven).forEach(failures::add);
        }
        return failures;
    }

    /** The slower a candidate is, the fewer pairs fit into the time, and one or two prove next to nothing. */
    private boolean looksDoubled(RowRun row) {
        double alarming = Math.max(DOUBLING, request.thresholds().time(row.key()));
        return !row.pairs().isEmpty()
                && row.failure().isEmpty()
                && row.evidence().verdict() == Verdict.INCONCLUSIVE
                && row.evidence().interval().slowdown() >= alarming;
    }

    private static String unproven(RowRun row) {
        double times = 1 + row.evidence().interval().slowdown();
        return row.key().shortLabel() + " looks " + Numbers.rounded(times)
                + " times as slow, but the time ran out after "
                + Numbers.counted(row.pairs().size(), "pair") + ". Raise --minutes.";
    }

    private String method() {
        return "Pairs of forks ran "
                + (request.forking().manner() == Manner.ALTERNATE ? "one after the other" : "in lock-step")
                + ". A slowdown is the trimmed mean of a row's pairs, and its interval"
                + " allows for repeated looks and for the " + Numbers.counted(suite.sharedRows(), "row")
                + " of the suite.";
    }

    private Comparison.@Nullable Shard shard() {
        ShardNumber number = request.selection().shard();
        if (number == null) {
            return null;
        }
        Thresholds limits = request.thresholds();
        String identity = stage.baseline().identity() + " " + stage.candidate().identity() + " "
                + request.forking().manner() + request.forking().jvmFlags()
                + suite.keys().stream()
                        .map(key -> key + " " + limits.time(key) + limits.allocation(key))
                        .toList();
        String id = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
        return new Comparison.Shard(number.index(), number.count(), id, suite.keys());
    }

    private static boolean neverWarmedUp(RowRun row) {
        long busy = row.pairs().stream().filter(Pair::wasStillCompiling).count();
        return 2 * busy > row.pairs().size() && !row.key().mode().equals("ss");
    }
}
