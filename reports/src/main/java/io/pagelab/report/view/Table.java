package io.pagelab.report.view;

import java.util.List;

/** Rows of cells under a header. The first {@code textColumns} hold words; the rest hold numbers and align to the right. */
public final class Table implements Block {
    private final List<String> header;
    private final int textColumns;
    private final List<List<Cell>> cells;

    /** Of texts alone, which a spreadsheet gets as they stand. */
    public Table(List<String> header, int textColumns, List<List<String>> rows) {
        this(rows.stream().map(row -> row.stream().map(Cell::plain).toList()).toList(), header, textColumns);
    }

    private Table(List<List<Cell>> cells, List<String> header, int textColumns) {
        this.header = header;
        this.textColumns = textColumns;
        this.cells = cells;
    }

    public static Table of(List<String> header, int textColumns, List<List<Cell>> cells) {
        return new Table(cells, header, textColumns);
    }

    public List<String> header() {
        return header;
    }

    public int textColumns() {
        return textColumns;
    }

    public boolean holdsNumbers(int column) {
        return column >= textColumns;
    }

    public List<List<Cell>> cells() {
        return cells;
    }

    /** The text of each cell. */
    public List<List<String>> rows() {
        return cells.stream().map(row -> row.stream().map(Cell::text).toList()).toList();
    }
}
