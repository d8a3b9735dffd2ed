package io.pagelab.gate;

import io.pagelab.gate.fork.Fork;
import io.pagelab.gate.fork.ForkFailure;
import io.pagelab.gate.fork.Pair;
import io.pagelab.gate.fork.Role;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Numbers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/** Turns the pairs of a row into its verdict. */
record Judge(Thresholds thresholds) {
    /** A bound on what JMH allocates in a benchmark's thread in each iteration. */
    private static final double HARNESS_BYTES_PER_THREAD = 2048;

    JudgedRow unshared(RowKey key, Suite suite) {
        return suite.baseline().containsKey(key)
                ? unmeasured(key, Verdict.MISSING, "The candidate has no such row.")
                : unmeasured(key, Verdict.NEW, "The baseline has no such row.");
    }

    JudgedRow judge(RowRun row) {
        List<Pair> pairs = row.pairs();
        Optional<ForkFailure> failure = row.failure();
        if (pairs.isEmpty()) {
            return unmeasured(
                    row.key(),
                    verdictOf(row),
                    failure.map(cause -> describe(cause, 0)).orElse("The run ended before its first pair."));
        }
        return new JudgedRow(
                row.key(),
                verdictOf(row),
                row.evidence().interval(),
                thresholds.time(row.key()),
                pairs.getFirst().baseline().unit(),
                scoreOf(pairs, Pair::baseline),
                scoreOf(pairs, Pair::candidate),
                allocationOf(row),
                failure.map(cause -> describe(cause, pairs.size())).orElseGet(() -> whatWouldSettle(row)));
    }

    /** Why the row proves nothing, where that is no finding against the candidate. */
    static Optional<String> failureOf(RowRun row) {
        return row.failure()
                .filter(cause -> cause.role() == Role.BASELINE)
                .map(cause -> row.key().shortLabel() + ": "
                        + describe(cause, row.pairs().size()));
    }

    /** A crash of the candidate fails its row, however well the earlier pairs went. */
    private static Verdict verdictOf(RowRun row) {
        return row.failure()
                .map(cause -> cause.role() == Role.CANDIDATE ? Verdict.MISSING : Verdict.INCONCLUSIVE)
                .orElseGet(row.evidence()::verdict);
    }

    private JudgedRow unmeasured(RowKey key, Verdict verdict, String note) {
        return JudgedRow.unmeasured(key, verdict, thresholds.time(key), note);
    }

    private static String describe(ForkFailure failure, int finishedPairs) {
        return "The " + failure.role().word() + " failed in pair " + (finishedPairs + 1) + ": " + failure.getMessage()
                + ".";
    }

    private static String whatWouldSettle(RowRun row) {
        if (row.evidence().verdict() != Verdict.INCONCLUSIVE) {
            return "";
        }
        OptionalInt more = row.evidence().pairsToSettle();
        if (more.isEmpty()) {
            return "More time is unlikely to settle it: the pairs are too noisy for this threshold.";
        }
        Duration time = row.pairTime().multipliedBy(more.getAsInt());
        return "About " + Numbers.counted(Math.ceilDiv(time.toMillis(), 60_000), "more minute") + " ("
                + Numbers.counted(more.getAsInt(), "pair") + ") would settle it, if the estimate holds.";
    }

    private static JudgedRow.Side scoreOf(List<Pair> pairs, Function<Pair, Fork> side) {
        double[] scores = pairs.stream().map(side).mapToDouble(Fork::score).toArray();
        return new JudgedRow.Side(new Median().evaluate(scores), scores.length);
    }

    private @Nullable Allocation allocationOf(RowRun row) {
        List<Double> before = bytesOf(row.pairs(), Pair::baseline);
        List<Double> after = bytesOf(row.pairs(), Pair::candidate);
        if (before.size() < 2 || after.size() < 2) {
            // One fork cannot show whether the figure is exact, and any that varies would pass for a change.
            return null;
        }
        double fewestOperations = row.pairs().stream()
                .flatMap(pair -> Stream.of(pair.baseline(), pair.candidate()))
                .mapToDouble(Fork::operationsPerIteration)
                .min()
                .orElseThrow();
        double harnessBytes = HARNESS_BYTES_PER_THREAD * row.key().threads() / fewestOperations;
        return Allocation.judge(before, after, thresholds.allocation(row.key()), harnessBytes);
    }

    private static List<Double> bytesOf(List<Pair> pairs, Function<Pair, Fork> side) {
        return pairs.stream()
                .map(side)
                .flatMap(fork -> fork.bytesPerOperation().stream().boxed())
                .toList();
    }
}
