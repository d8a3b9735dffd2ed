package io.pagelab.report.history;

import io.pagelab.report.compare.Lineage;
import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.trend.Course;
import io.pagelab.report.trend.Trend;
import io.pagelab.report.trend.Trend.Point;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One metric of one row over the whole history.
 *
 * @param points the position of each result that has a usable figure, and its height
 * @param course empty with too few points
 * @param isCurrent whether the newest result has a figure
 */
record Track(Lineage lineage, Metric metric, List<Point> points, Optional<Course> course, boolean isCurrent) {
    /** Something about the runs that differs from the result before {@code position}. */
    record SetupChange(int position, JmhRow.Setup setup, String before, String after) {
        String text() {
            return setup == JmhRow.Setup.JDK ? "JDK " + before + " to " + after : "other " + setup.title();
        }
    }

    /** Fits a trend that noise alone changes by the chance {@code level}. */
    static Track of(Lineage lineage, Metric metric, int results, Thresholds thresholds, double level) {
        List<Point> points = lineage.rows().entrySet().stream()
                .map(row -> new Point(row.getKey(), metric.height(row.getValue())))
                .filter(point -> Double.isFinite(point.y()))
                .toList();
        Optional<Course> course = points.size() < Trend.FEWEST_POINTS
                ? Optional.empty()
                : Optional.of(new Course(
                        Trend.of(points, metric.leastNoise(lineage), level), metric.threshold(lineage, thresholds)));
        return new Track(
                lineage,
                metric,
                points,
                course,
                !points.isEmpty() && points.getLast().x() == results - 1);
    }

    RowKey key() {
        return lineage.key();
    }

    String unit() {
        return metric.unit(lineage);
    }

    double value(double height) {
        return metric.value(height, lineage);
    }

    Verdict verdict() {
        return isCurrent ? course.map(Course::verdict).orElse(Verdict.INCONCLUSIVE) : Verdict.MISSING;
    }

    List<Shift> changes() {
        return course.map(Course::changes).orElse(List.of());
    }

    boolean stands(Shift change) {
        return isCurrent && course.orElseThrow().stands(change);
    }

    Optional<Double> unconfirmed() {
        return course.filter(_ -> isCurrent).flatMap(Course::unconfirmed);
    }

    /** A time is always shown, and an allocation once it has moved or cannot be judged. */
    boolean isWorthShowing() {
        return metric == Metric.TIME
                || !changes().isEmpty()
                || unconfirmed().isPresent()
                || verdict() == Verdict.REGRESSED
                || verdict() == Verdict.INCONCLUSIVE;
    }

    List<SetupChange> setupChanges() {
        Map<JmhRow.Setup, String> known = new EnumMap<>(JmhRow.Setup.class);
        List<SetupChange> changes = new ArrayList<>();
        lineage.rows()
                .forEach((position, row) -> row.setup().forEach((setup, value) -> {
                    String before = known.put(setup, value);
                    if (before != null && !before.equals(value)) {
                        changes.add(new SetupChange(position, setup, before, value));
                    }
                }));
        return changes;
    }

    /** What else changed during a shift, and so may be its cause. */
    List<String> coincidences(Shift shift) {
        return setupChanges().stream()
                .filter(change -> shift.from().x() < change.position()
                        && change.position() <= shift.to().x())
                .map(SetupChange::text)
                .distinct()
                .sorted()
                .toList();
    }

    static Interval interval(Shift shift) {
        return Interval.ofLogs(shift.rise(), shift.rise() - shift.margin(), shift.rise() + shift.margin());
    }
}
