package io.pagelab.replay.study;

import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** A chart of a study, as plain data. */
public record Figure(String title, String caption, Axis x, Axis y, List<Series> series, List<Mark> marks) {
    public record Axis(String title, boolean logarithmic) {
        static Axis linear(String title) {
            return new Axis(title, false);
        }

        static Axis log(String title) {
            return new Axis(title, true);
        }
    }

    public enum Style {
        LINE,
        DASHED,
        POINTS
    }

    public record Point(double x, double y) {}

    /** A labelled vertical line. */
    public record Mark(double x, String label) {}

    public record Series(String name, Style style, List<Point> points) {
        static <R> Series of(String name, Style style, List<R> rows, ToDoubleFunction<R> x, ToDoubleFunction<R> y) {
            return new Series(
                    name,
                    style,
                    rows.stream()
                            .map(row -> new Point(x.applyAsDouble(row), y.applyAsDouble(row)))
                            .toList());
        }

        /** A line for each name, in the order in which the names first occur. */
        static <R> List<Series> lines(
                List<R> rows, Function<R, String> name, ToDoubleFunction<R> x, ToDoubleFunction<R> y) {
            return rows.stream().collect(groupingBy(name, LinkedHashMap::new, Collectors.toList())).entrySet().stream()
                    .map(line -> of(line.getKey(), Style.LINE, line.getValue(), x, y))
                    .toList();
        }
    }

    Figure(String title, String caption, Axis x, Axis y, List<Series> series) {
        this(title, caption, x, y, series, List.of());
    }
}
