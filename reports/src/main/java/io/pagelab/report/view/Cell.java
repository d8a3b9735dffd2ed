package io.pagelab.report.view;

import io.pagelab.report.view.Finding.Tone;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a table: what a person reads, and the unrounded values behind it, which a spreadsheet gets.
 *
 * @param text must say what the tone does, since the terminal shows no colour
 */
public record Cell(String text, Tone tone, List<Value> values) {
    public static final Cell NONE = new Cell(Numbers.NONE, Tone.NEUTRAL, List.of());

    /** The name of a value of which 1 is 100 %. */
    public static final String FRACTION = "fraction";

    /**
     * A number or a text.
     *
     * @param name its unit, or which part of the cell it is; empty if the column's heading says enough
     */
    public record Value(String name, Object content) {}

    public static Cell plain(String text) {
        return text.equals(Numbers.NONE) ? NONE : showing(text).with("", text);
    }

    public static Cell whole(long count) {
        return showing(Numbers.whole(count)).with("", count);
    }

    public static Cell percent(double share) {
        return showing(Numbers.percent(share)).with(FRACTION, share);
    }

    /** {@link #NONE} for null or NaN. */
    public static Cell number(@Nullable Double value, DoubleFunction<String> spelling) {
        return value == null || value.isNaN()
                ? NONE
                : showing(spelling.apply(value)).with("", value);
    }

    /** A cell that has no value until {@link #with} gives it one. */
    public static Cell showing(String text) {
        return new Cell(text, Tone.NEUTRAL, List.of());
    }

    public Cell with(String name, Object content) {
        return new Cell(
                text,
                tone,
                Stream.concat(values.stream(), Stream.of(new Value(name, content)))
                        .toList());
    }

    public Cell toned(Tone newTone) {
        return new Cell(text, newTone, values);
    }
}
