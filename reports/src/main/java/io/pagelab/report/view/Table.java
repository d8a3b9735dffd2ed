package io.pagelab.report.view;

import java.util.List;

/**
 * Cells ready to show.
 *
 * @param textColumns how many of the leading columns hold words; the rest hold numbers and align to the right
 */
public record Table(List<String> header, int textColumns, List<List<String>> rows) implements Block {
    public boolean holdsNumbers(int column) {
        return column >= textColumns;
    }
}
