package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Series of points over two axes. A point that its axis cannot show, such as NaN, leaves a gap. */
public record Plot(String title, String caption, Axis x, Axis y, List<Series> series, List<Mark> marks)
        implements Graphic {
    /**
     * The scale of one direction.
     *
     * @param labels names for 0, 1 and so on; empty for an axis of numbers
     */
    public record Axis(String title, boolean logarithmic, List<String> labels) {
        private Cell cell(double value) {
            int index = (int) value;
            return index == value && index >= 0 && index < labels.size()
                    ? Cell.plain(labels.get(index))
                    : Cell.number(value, Numbers::plain);
        }
    }

    public enum Style {
        LINE,
        DASHED,
        STEPS,
        POINTS,
        BARS
    }

    public record Series(String name, Style style, List<Point> points) {}

    public record Point(double x, double y) {}

    /** A labelled vertical line. */
    public record Mark(double x, String label) {}

    @Override
    public String unit() {
        return y.title() + (y.logarithmic() ? ", log scale" : "");
    }

    @Override
    public Table data() {
        return Table.of(
                List.of("Series", x.title(), y.title()),
                1,
                series.stream()
                        .flatMap(one -> one.points().stream()
                                .map(point -> List.of(Cell.plain(one.name()), x.cell(point.x()), y.cell(point.y()))))
                        .toList());
    }

    /** A row for each x and a column for each series, unless a series has several points at one x. */
    @Override
    public Table table() {
        SortedMap<Double, List<String>> rows = new TreeMap<>();
        List<String> header = new ArrayList<>(List.of(x.title()));
        for (Series one : series) {
            int column = header.size();
            header.add(one.name());
            for (Point point : one.points()) {
                List<String> row = rows.computeIfAbsent(point.x(), this::emptyRow);
                if (!row.get(column).equals(Numbers.NONE)) {
                    return data();
                }
                row.set(column, y.cell(point.y()).text());
            }
        }
        return new Table(header, 1, List.copyOf(rows.values()));
    }

    private List<String> emptyRow(double position) {
        List<String> row = new ArrayList<>(List.of(x.cell(position).text()));
        row.addAll(Collections.nCopies(series.size(), Numbers.NONE));
        return row;
    }
}
