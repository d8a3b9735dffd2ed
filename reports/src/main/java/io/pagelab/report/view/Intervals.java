package io.pagelab.report.view;

import java.util.List;

/** A forest plot around 0. Its numbers are drawn as given, in its {@code unit}. */
public record Intervals(String title, String caption, String unit, List<Entry> entries) implements Graphic {
    /**
     * An estimate with its bounds, which may be infinite.
     *
     * @param limit the value that it is judged against, or NaN for none
     * @param text the estimate as the table and the tooltip show it
     */
    public record Entry(
            String name, double value, double low, double high, double limit, Finding.Tone tone, String text) {}

    @Override
    public Table table() {
        return Table.of(
                List.of("Name", unit), 2, entries.stream().map(Intervals::cells).toList());
    }

    @Override
    public Table data() {
        return table();
    }

    private static List<Cell> cells(Entry entry) {
        return List.of(
                Cell.plain(entry.name()),
                Cell.showing(entry.text())
                        .with("", entry.value())
                        .with("low", entry.low())
                        .with("high", entry.high())
                        .with("limit", entry.limit()));
    }
}
