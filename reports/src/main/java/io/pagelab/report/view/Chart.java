package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Lines over a few labelled positions. */
public record Chart(String title, String caption, String xTitle, List<Cell> positions, String yTitle, List<Line> lines)
        implements Graphic {
    /** Past this ratio of highest to lowest value, a linear axis would flatten the low lines. */
    private static final double LOGARITHMIC_SPAN = 25;

    /**
     * One line of a chart.
     *
     * @param look numbers the colour and marker, which stay with a name from chart to chart
     * @param reference whether it is a yardstick rather than the pool; those are dashed
     */
    public record Line(String name, int look, boolean reference, List<Point> points) {}

    /**
     * A value with its range.
     *
     * @param position an index into the chart's positions
     * @param text the value as tables and tooltips show it
     */
    public record Point(int position, double value, double low, double high, String text) {
        Point(int position, double value, String text) {
            this(position, value, value, value, text);
        }
    }

    public boolean isLogarithmic() {
        DoubleSummaryStatistics values = points().mapToDouble(Point::value).summaryStatistics();
        return points().allMatch(point -> point.low() > 0) && values.getMax() > LOGARITHMIC_SPAN * values.getMin();
    }

    @Override
    public String unit() {
        return yTitle + (isLogarithmic() ? ", log scale" : "");
    }

    @Override
    public Table data() {
        List<List<Cell>> rows = new ArrayList<>();
        for (Line line : lines) {
            for (Point point : line.points()) {
                Cell value = Cell.showing(point.text()).with("", point.value());
                rows.add(List.of(
                        Cell.plain(line.name()),
                        positions.get(point.position()),
                        point.high() > point.low()
                                ? value.with("low", point.low()).with("high", point.high())
                                : value));
            }
        }
        return Table.of(List.of("Series", xTitle, yTitle), 1, rows);
    }

    /** A row for each line and a column for each position. */
    @Override
    public Table table() {
        List<String> header = Stream.concat(
                        Stream.of(xTitle), positions.stream().map(Cell::text))
                .toList();
        List<List<String>> rows = new ArrayList<>();
        for (Line line : lines) {
            List<String> row = new ArrayList<>(List.of(line.name()));
            positions.forEach(_ -> row.add(Numbers.NONE));
            line.points().forEach(point -> row.set(1 + point.position(), point.text()));
            rows.add(row);
        }
        return new Table(header, 1, rows);
    }

    private Stream<Point> points() {
        return lines.stream().flatMap(line -> line.points().stream());
    }
}
