package io.pagelab.replay.trace;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which character separates a table's cells. */
final class Delimiters {
    /** The comma loses a tie, since cells are likelier to hold one than any of the others. */
    private static final List<Character> USUAL = List.of('\t', ';', '|', ',');

    private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([\\p{Punct}\\t &&[^\"]])\"? *");

    /** Any other tab is at an end of its line or beside another delimiter, where it only pads a cell. */
    private static final Pattern TAB_BETWEEN_CELLS = Pattern.compile("[^\\s,;|] *+\\t\\s*+[^,;|]");

    private Delimiters() {}

    /** The delimiter in a line such as {@code sep=;}, which is written for Excel, or null for any other line. */
    static @Nullable Character declaredBy(String line) {
        Matcher declaration = DECLARATION.matcher(line);
        return declaration.matches() ? declaration.group(1).charAt(0) : null;
    }

    /** Below a header that is just the name of the keys' column, whatever the rows have in common is part of a key. */
    static char usedIn(List<Opening.Line> lines, @Nullable String keyName) {
        char likeliest = likeliest(lines);
        boolean oneColumn = keyName != null
                && rowsNaming(keyName, lines, ',').anyMatch(row -> row.size() == 1)
                && rowsNaming(keyName, lines, likeliest).allMatch(row -> row.size() == 1);
        return oneColumn ? ',' : likeliest;
    }

    private static Stream<List<String>> rowsNaming(String name, List<Opening.Line> lines, char delimiter) {
        return lines.stream()
                .limit(Opening.MOST_HEADINGS)
                .map(line -> Cells.of(line.text(), delimiter))
                .filter(row -> row.stream().anyMatch(name::equalsIgnoreCase));
    }

    /** The one that splits most lines alike. */
    private static char likeliest(List<Opening.Line> lines) {
        boolean tabsSeparate = lines.stream()
                .anyMatch(line -> TAB_BETWEEN_CELLS.matcher(line.text()).find());
        char best = ',';
        long most = 0;
        for (char delimiter : USUAL) {
            long alike = splitAlike(lines, delimiter).size();
            if (alike > most && (delimiter != '\t' || tabsSeparate)) {
                best = delimiter;
                most = alike;
            }
        }
        // Without numbers, the spaces are likelier to be within keys.
        boolean spaced = most == 0
                && splitAlike(lines, ' ').stream().flatMap(List::stream).anyMatch(TableLayout::isNumber);
        return spaced ? ' ' : best;
    }

    /** The rows that have the usual number of cells, unless that is one. */
    private static List<List<String>> splitAlike(List<Opening.Line> lines, char delimiter) {
        List<List<String>> rows =
                lines.stream().map(line -> Cells.of(line.text(), delimiter)).toList();
        int width = TableLayout.usualWidth(rows);
        return rows.stream().filter(row -> width > 1 && row.size() == width).toList();
    }
}
