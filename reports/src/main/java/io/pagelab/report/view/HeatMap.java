package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Cells over two labelled axes, the darker the larger their value. Those that are not given stay blank.
 *
 * @param rows from the bottom up
 * @param struckMeans what it means that a cell is struck out
 */
public record HeatMap(
        String title, String caption, String valueTitle, Axis columns, Axis rows, List<Cell> cells, String struckMeans)
        implements Block {
    public record Axis(String title, List<String> labels) {}

    /**
     * One value.
     *
     * @param text the value as the table and the tooltip show it
     * @param mark frames the cell and names it in the legend, unless it is empty
     */
    public record Cell(int column, int row, double value, String text, boolean struck, String mark) {}

    /** The same data, laid out as it is drawn. */
    public Table table() {
        List<String> header = new ArrayList<>(List.of(rows.title() + " \\ " + columns.title()));
        header.addAll(columns.labels());
        List<List<String>> lines = new ArrayList<>();
        for (String label : rows.labels()) {
            List<String> line = new ArrayList<>(List.of(label));
            line.addAll(Collections.nCopies(columns.labels().size(), Numbers.NONE));
            lines.add(line);
        }
        for (Cell cell : cells) {
            lines.get(cell.row()).set(1 + cell.column(), cell.text() + (cell.struck() ? " (" + struckMeans + ")" : ""));
        }
        return new Table(header, 1, lines.reversed());
    }
}
