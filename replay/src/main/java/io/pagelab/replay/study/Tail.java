package io.pagelab.replay.study;

import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import java.util.List;
import java.util.function.Function;

/** A row that has latencies. */
interface Tail {
    double p50Micros();

    double p99Micros();

    double p999Micros();

    double maxMicros();

    static <R extends Tail> Figure figure(String title, List<R> rows, Function<R, String> name) {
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
