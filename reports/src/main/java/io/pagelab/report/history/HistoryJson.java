package io.pagelab.report.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.pagelab.report.result.Json;
import io.pagelab.report.trend.Course;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A history as scripts read it. docs/history.md describes the fields. */
record HistoryJson(
        int formatVersion,
        String verdict,
        String order,
        List<String> results,
        List<Change> changes,
        List<Row> rows,
        List<String> skipped,
        List<String> warnings) {
    static final String FILE_NAME = "history.json";
    private static final int FORMAT_VERSION = 1;

    /** The figures of one shift. Its relative size is given for a time alone, since an allocation may start from 0. */
    record Move(
            String from,
            double before,
            double after,
            @Nullable Double slowdown,
            @Nullable Double low,
            @Nullable Double high) {
        static Move of(History history, Track track, Shift shift) {
            Interval interval = Track.interval(shift);
            boolean isTime = track.metric() == Metric.TIME;
            return new Move(
                    history.names().get(shift.from().x()),
                    track.value(shift.from().y()),
                    track.value(shift.to().y()),
                    isTime ? interval.slowdown() : null,
                    isTime ? interval.low() : null,
                    isTime ? interval.high() : null);
        }
    }

    record Change(
            @JsonUnwrapped RowKey key,
            String metric,
            String unit,
            String kind,
            String verdict,
            boolean standing,
            String at,
            int index,
            @JsonUnwrapped Move move,
            List<String> alsoChanged) {
        static Change of(History history, Track track, Shift shift) {
            return new Change(
                    track.key(),
                    track.metric().word(),
                    track.unit(),
                    shift.isStep() ? "step" : "creep",
                    (shift.rise() > 0 ? Verdict.REGRESSED : Verdict.IMPROVED).word(),
                    track.stands(shift),
                    history.names().get(shift.to().x()),
                    shift.to().x(),
                    Move.of(history, track, shift),
                    track.coincidences(shift));
        }
    }

    record Row(
            @JsonUnwrapped RowKey key,
            String metric,
            String unit,
            String verdict,
            int points,
            @Nullable Double noise,
            @Nullable Move overall,
            List<String> outliers) {
        static Row of(History history, Track track) {
            Course course = track.course().orElse(null);
            return new Row(
                    track.key(),
                    track.metric().word(),
                    track.unit(),
                    track.verdict().word(),
                    track.points().size(),
                    course == null ? null : course.trend().noise(),
                    course == null ? null : Move.of(history, track, course.overall()),
                    course == null
                            ? List.of()
                            : course.trend().outliers().stream()
                                    .map(point -> history.names().get(point.x()))
                                    .toList());
        }
    }

    static HistoryJson of(History history) {
        return new HistoryJson(
                FORMAT_VERSION,
                history.verdict().word(),
                history.order().by().word(),
                history.names(),
                history.tracks().stream()
                        .flatMap(track -> track.changes().stream().map(shift -> Change.of(history, track, shift)))
                        .sorted(Comparator.comparingInt(Change::index))
                        .toList(),
                history.tracks().stream().map(track -> Row.of(history, track)).toList(),
                history.skipped(),
                history.warnings());
    }

    Map<String, byte[]> asFile() {
        return Map.of(FILE_NAME, (Json.write(this) + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
