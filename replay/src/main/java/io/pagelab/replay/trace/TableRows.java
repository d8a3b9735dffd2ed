package io.pagelab.replay.trace;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Walks the records of a table. It passes over empty rows, comments, and the header where joined files repeat it. */
final class TableRows {
    private final LineReader line;
    private final Cells cells;
    private final int width;
    private final boolean keyComesFirst;
    private final List<String> header;
    private final long headerPrefix;
    private final boolean headerMayRepeat;

    TableRows(LineReader line, TableLayout table, int width, boolean keyComesFirst) {
        this.line = line;
        this.width = width;
        this.keyComesFirst = keyComesFirst;
        cells = new Cells(line.buffer(), table.delimiter());
        header = table.header();
        String lastName = header.isEmpty() ? "" : header.getLast();
        headerPrefix = Swar.word(Arrays.copyOf(lastName.getBytes(StandardCharsets.UTF_8), Long.BYTES), 0);
        // In a single column of text, a key may well be the same as the column's name.
        headerMayRepeat = header.size() > 1
                || (header.size() == 1
                        && table.sample().stream()
                                .map(List::getFirst)
                                .allMatch(cell -> cell.equals(lastName) || TableLayout.isNumber(cell)));
    }

    /** Those of the present record, which has at least as many as the table is wide. */
    Cells cells() {
        return cells;
    }

    /** Moves to the next record, or returns false at the end. */
    boolean next() {
        while (line.next()) {
            Cells.Outcome outcome = cells.split(line.start(), line.end());
            if (isComment()) {
                continue;
            }
            if (outcome != Cells.Outcome.SPLIT) {
                finishQuotes(outcome);
            }
            if (!cells.areEmptyFrom(0) && !isHeader()) {
                if (cells.count() < width || !cells.areEmptyFrom(width)) {
                    throw line.error("the row has " + cells.count() + (cells.count() == 1 ? " field" : " fields")
                            + ", and should have " + width);
                }
                return true;
            }
        }
        return false;
    }

    private boolean isComment() {
        byte[] bytes = line.buffer();
        int first = cells.start(0);
        if (bytes[first] != '#'
                || (first > line.start() && bytes[first - 1] == '"')
                || Spreadsheets.startsWithError(cells.text(0))) {
            return false;
        }
        if (keyComesFirst && cells.count() == width && bytes[first + 1] > ' ' && !isHeader()) {
            throw line.error("this may be a comment or a key; put a space after a comment's #, or quote the key");
        }
        return true;
    }

    /** Goes on from the open cell each time. Splitting the whole row again for each of its lines could take a minute. */
    private void finishQuotes(Cells.Outcome first) {
        Cells.Outcome outcome = first;
        while (outcome == Cells.Outcome.OPEN_QUOTE) {
            int beforeQuote = cells.start(cells.count() - 1) - 1 - line.start();
            extendPastClosingQuote();
            outcome = cells.split(line.start() + beforeQuote, line.end());
        }
        if (outcome != Cells.Outcome.SPLIT) {
            throw line.error("text follows a closing quote");
        }
        cells.split(line.start(), line.end());
    }

    private void extendPastClosingQuote() {
        int searched;
        do {
            searched = line.end() - line.start();
            if (!line.extend()) {
                throw line.error("a quote is not closed");
            }
        } while (cells.closingQuote(line.start() + searched, line.end()) == line.end());
    }

    private boolean isHeader() {
        return headerMayRepeat
                && cells.count() >= header.size()
                && cells.prefix(header.size() - 1) == headerPrefix
                && cells.texts().subList(0, header.size()).equals(header);
    }
}
