package io.pagelab.report.view;

import java.util.List;

/** Named bars from zero, in the order given. The page needs no script to draw them. */
public record Bars(String title, String caption, String unit, List<Bar> bars) implements Graphic {
    /**
     * A value with its range. Below zero it has no bar, and only its text tells.
     *
     * @param reference whether it is a yardstick rather than the pool; those are hollow
     */
    public record Bar(String name, boolean reference, double value, double low, double high, String text) {
        public boolean hasRange() {
            return high > low;
        }
    }

    /** Where a value lies across the chart, as in "62.5%". */
    public String place(double value) {
        double most = bars.stream().mapToDouble(Bar::high).max().orElse(0);
        return Numbers.percent(value > 0 ? value / most : 0);
    }

    @Override
    public Table table() {
        return Table.of(
                List.of("Name", unit),
                1,
                bars.stream()
                        .map(bar -> List.of(Cell.plain(bar.name()), cellOf(bar)))
                        .toList());
    }

    @Override
    public Table data() {
        return table();
    }

    private static Cell cellOf(Bar bar) {
        Cell cell = Cell.showing(bar.text()).with("", bar.value());
        return bar.hasRange() ? cell.with("low", bar.low()).with("high", bar.high()) : cell;
    }
}
