package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.compared;
import static io.pagelab.replay.study.Words.percentChange;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Sets both enhanced clocks against the plain one: the writes that they save, and the faults that this costs. */
final class SecondChanceStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=16384,accesses=300000,writes=0.2";
    private static final String BASELINE = "clock";
    private static final List<String> POLICIES = List.of(BASELINE, "enhanced-clock", "enhanced-clock-writeback");

    /** The last three are against {@code clock} with as many frames, and may be negative. */
    record Row(
            String policy,
            long frames,
            long faults,
            long writeBacks,
            long writesSaved,
            double writesSavedPercent,
            double extraFaultsPercent) {}

    @Override
    public String name() {
        return "second-chance";
    }

    @Override
    public String question() {
        return "How many writes does a clock save by preferring clean victims?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.FRAMES);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        Subject subject = request.subjectOr(WORKLOAD);
        Subject.Size size = subject.measure(request.progress());
        List<Long> sizes = request.framesOr("2%", "5%", "10%", "25%", "50%").of(size.pages());
        List<ReplayResult> results = subject.replay(POLICIES, sizes, request.progress());
        List<Row> rows = IntStream.range(0, results.size())
                .mapToObj(index -> rowOf(results.get(index), results.get(index % sizes.size())))
                .toList();
        return new StudyResult(
                "Replayed " + subject.describe(size) + ". Pages that are still dirty at the end count as no write.",
                rows,
                rows,
                List.of(figure("Write-backs", rows, Row::writeBacks), figure("Faults", rows, Row::faults)),
                total(rows, BASELINE, Row::writeBacks) == 0
                        ? List.of(
                                new Conclusion(
                                        BASELINE,
                                        false,
                                        "It writes nothing back here, so there is nothing to save. Does the trace have writes?"))
                        : POLICIES.stream()
                                .skip(1)
                                .map(policy -> conclude(policy, rows))
                                .toList());
    }

    private static Row rowOf(ReplayResult result, ReplayResult clock) {
        return new Row(
                result.policy(),
                result.frames(),
                result.faults(),
                result.writeBacks(),
                clock.writeBacks() - result.writeBacks(),
                // Unlike negation, this never gives -0.
                0 - percentChange(result.writeBacks(), clock.writeBacks()),
                percentChange(result.faults(), clock.faults()));
    }

    private static Conclusion conclude(String policy, List<Row> rows) {
        ToLongFunction<Row> both = row -> row.faults() + row.writeBacks();
        return new Conclusion(
                policy,
                true,
                text(
                        "Against clock, summed over the sizes: %s write-backs and %s faults, or %s of the two together.",
                        againstClock(rows, policy, Row::writeBacks),
                        againstClock(rows, policy, Row::faults),
                        againstClock(rows, policy, both)));
    }

    private static String againstClock(List<Row> rows, String policy, ToLongFunction<Row> count) {
        return compared(total(rows, policy, count), total(rows, BASELINE, count));
    }

    private static long total(List<Row> rows, String policy, ToLongFunction<Row> count) {
        return rows.stream()
                .filter(row -> row.policy().equals(policy))
                .mapToLong(count)
                .sum();
    }

    private static Figure figure(String counted, List<Row> rows, ToLongFunction<Row> count) {
        return new Figure(
                counted + " against frames",
                "Lower is better.",
                Axis.log("frames"),
                Axis.linear(counted.toLowerCase(Locale.ROOT)),
                Series.lines(rows, Row::policy, Row::frames, count::applyAsLong));
    }
}
