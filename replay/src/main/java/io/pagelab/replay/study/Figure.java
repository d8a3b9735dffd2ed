package io.pagelab.replay.study;

import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A chart of a study, as plain data. */
public record Figure(String title, String caption, Axis x, Axis y, List<Series> series, List<Mark> marks) {
    /** {@code labels} are names for 0, 1 and so on, or empty for an axis of numbers. */
    public record Axis(String title, boolean logarithmic, List<String> labels) {
        static Axis linear(String title) {
            return new Axis(title, false, List.of());
        }

        static Axis log(String title) {
            return new Axis(title, true, List.of());
        }

        static Axis named(String title, List<String> labels) {
            return new Axis(title, false, labels);
        }
    }

    public enum Style {
        LINE,
        DASHED,
        POINTS,
        BARS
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

        /** For a {@link Axis#named named} axis, with a row for each of its labels. */
        static <R> Series inOrder(String name, Style style, List<R> rows, ToDoubleFunction<R> y) {
            return new Series(
                    name,
                    style,
                    IntStream.range(0, rows.size())
                            .mapToObj(index -> new Point(index, y.applyAsDouble(rows.get(index))))
                            .toList());
        }

        /** A line for each name, in the order of the rows. Names whose lines would hide each other share one. */
        static <R> List<Series> lines(
                List<R> rows, Function<R, String> name, ToDoubleFunction<R> x, ToDoubleFunction<R> y) {
            Map<List<Point>, String> names = new LinkedHashMap<>();
            rows.stream()
                    .collect(groupingBy(name, LinkedHashMap::new, Collectors.toList()))
                    .forEach((one, own) -> names.merge(
                            of(one, Style.LINE, own, x, y).points(), one, (first, next) -> first + " = " + next));
            return names.entrySet().stream()
                    .map(line -> new Series(line.getValue(), Style.LINE, line.getKey()))
                    .toList();
        }
    }

    Figure(String title, String caption, Axis x, Axis y, List<Series> series) {
        this(title, caption, x, y, series, List.of());
    }
}
