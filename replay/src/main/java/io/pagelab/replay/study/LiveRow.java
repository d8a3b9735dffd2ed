package io.pagelab.replay.study;

import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the rows of all live studies have. */
interface LiveRow {
    /** A thread that was held up for more of its run than this has measured the machine, and not the pool. */
    double MOST_HELD_UP_PERCENT = 10;

    double p50Micros();

    double p99Micros();

    double p999Micros();

    double maxMicros();

    double heldUpPercent();

    /** The findings as they are, or, if the machine disturbed a run, all inconclusive behind one that says so. */
    static List<Conclusion> qualify(List<Conclusion> findings, List<? extends LiveRow> rows) {
        double worst = rows.stream().mapToDouble(LiveRow::heldUpPercent).max().orElse(0);
        if (worst <= MOST_HELD_UP_PERCENT) {
            return findings;
        }
        String warning = Words.text(
                "For %.0f%% of one run an operation was due but the thread had not started it, so nothing below is settled."
                        + " Use a quieter machine, or lower --rate.",
                worst);
        return Stream.concat(
                        Stream.of(new Conclusion("machine", false, warning)),
                        findings.stream().map(one -> new Conclusion(one.topic(), false, one.text())))
                .toList();
    }

    static <R extends LiveRow> Figure latencies(String title, List<R> rows, Function<R, String> name) {
        return new Figure(
                title,
                "Each operation is timed from when it was due, so a stall counts against all that queue behind it.",
                Axis.named("percentile", List.of("50", "99", "99.9", "100")),
                Axis.log("microseconds"),
                rows.stream()
                        .map(row -> Series.inOrder(
                                name.apply(row),
                                Style.LINE,
                                List.of(row.p50Micros(), row.p99Micros(), row.p999Micros(), row.maxMicros()),
                                Double::doubleValue))
                        .toList());
    }
}
