package io.pagelab.report.view;

import io.pagelab.report.view.Finding.Tone;
import java.util.List;
import java.util.function.Function;

/**
 * Cells ready to show.
 *
 * @param textColumns how many of the leading columns hold words; the rest hold numbers and align to the right
 * @param tones a colour on the page for each cell; empty if all are neutral
 */
public record Table(List<String> header, int textColumns, List<List<String>> rows, List<List<Tone>> tones)
        implements Block {

    /** The text must say what the tone does, since the terminal shows no colour. */
    public record Cell(String text, Tone tone) {
        public static Cell plain(String text) {
            return new Cell(text, Tone.NEUTRAL);
        }
    }

    public Table(List<String> header, int textColumns, List<List<String>> rows) {
        this(header, textColumns, rows, List.of());
    }

    public static Table toned(List<String> header, int textColumns, List<List<Cell>> rows) {
        return new Table(header, textColumns, parts(rows, Cell::text), parts(rows, Cell::tone));
    }

    public boolean holdsNumbers(int column) {
        return column >= textColumns;
    }

    public Tone tone(int row, int column) {
        return tones.isEmpty() ? Tone.NEUTRAL : tones.get(row).get(column);
    }

    private static <T> List<List<T>> parts(List<List<Cell>> rows, Function<Cell, T> part) {
        return rows.stream().map(row -> row.stream().map(part).toList()).toList();
    }
}
