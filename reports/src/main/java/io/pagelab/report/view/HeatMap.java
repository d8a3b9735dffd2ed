package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Tiles over two labelled axes, the darker the larger their value. Those that are not given stay blank.
 *
 * @param rows from the bottom up
 * @param struckMeans what it means that a tile is struck out
 */
public record HeatMap(
        String title, String caption, String unit, Axis columns, Axis rows, List<Tile> tiles, String struckMeans)
        implements Graphic {
    public record Axis(String title, List<Cell> labels) {}

    /**
     * One value.
     *
     * @param text the value as the table and the tooltip show it
     * @param mark frames the tile and names it in the legend, unless it is empty
     */
    public record Tile(int column, int row, double value, String text, boolean struck, String mark) {}

    @Override
    public Table data() {
        return Table.of(
                List.of(rows.title(), columns.title(), unit, struckMeans, "Mark"),
                0,
                tiles.stream()
                        .map(tile -> List.of(
                                rows.labels().get(tile.row()),
                                columns.labels().get(tile.column()),
                                Cell.showing(tile.text()).with("", tile.value()),
                                Cell.plain(tile.struck() ? "yes" : "no"),
                                Cell.plain(tile.mark())))
                        .toList());
    }

    /** Laid out as it is drawn. */
    @Override
    public Table table() {
        List<String> header = new ArrayList<>(List.of(rows.title() + " \\ " + columns.title()));
        columns.labels().forEach(label -> header.add(label.text()));
        List<List<String>> lines = new ArrayList<>();
        for (Cell label : rows.labels()) {
            List<String> line = new ArrayList<>(List.of(label.text()));
            line.addAll(Collections.nCopies(columns.labels().size(), Numbers.NONE));
            lines.add(line);
        }
        for (Tile tile : tiles) {
            lines.get(tile.row()).set(1 + tile.column(), tile.text() + (tile.struck() ? " (" + struckMeans + ")" : ""));
        }
        return new Table(header, 1, lines.reversed());
    }
}
