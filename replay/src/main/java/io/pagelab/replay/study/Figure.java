package io.pagelab.replay.study;

import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
