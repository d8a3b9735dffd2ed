package io.pagelab.report.view;

import java.util.List;

/** A forest plot around 0. Its numbers are drawn as given, in the unit that {@code axisTitle} names. */
public record Intervals(String title, String caption, String axisTitle, List<Entry> entries) implements Block {
    /**
     * An estimate with its bounds, which may be infinite.
     *
     * @param limit the value that it is judged against, or NaN for none
     * @param text the estimate as the table and the tooltip show it
     */
    public record Entry(
            String name, double value, double low, double high, double limit, Finding.Tone tone, String text) {}

    public Table table() {
        return new Table(
                List.of("Name", axisTitle),
                2,
                entries.stream()
                        .map(entry -> List.of(entry.name(), entry.text()))
                        .toList());
    }
}
