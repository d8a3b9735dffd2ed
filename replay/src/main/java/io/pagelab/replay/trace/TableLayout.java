package io.pagelab.replay.trace;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a table, as its first lines show it.
 *
 * @param header the names of the columns; empty if there are none
 * @param width the number of columns
 * @param firstRecord how many lines come before the first record
 * @param sample the first records
 */
record TableLayout(char delimiter, List<String> header, int width, int firstRecord, List<List<String>> sample) {
    /** Names that the column of keys often has. */
    private static final Set<String> KEY_NAMES = Set.of(
            "key", "page", "block", "lbn", "lba", "offset", "address", "id", "obj_id", "object", "object_id", "url");

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d[\\d.,:/eE+ -]*+|0[xX]\\p{XDigit}++");
    private static final Pattern POSITION = Pattern.compile("\\d{1,9}");

    /** So many numbers in a row show that a column holds nothing else. */
    private static final int CONVINCING_ROWS = 20;

    /** Finds the layout. A header that holds {@code column} is certain; any other is told from the rows below it. */
    static TableLayout of(Opening opening, @Nullable String column) {
        List<Opening.Line> all = opening.lines();
        Character declared = Delimiters.declaredBy(all.getFirst().text());
        List<Opening.Line> lines = declared == null ? all : all.subList(1, all.size());
        String keyName = column == null || POSITION.matcher(column).matches() ? null : column;
        char delimiter = declared == null ? Delimiters.usedIn(lines, keyName) : declared;
        List<List<String>> rows =
                lines.stream().map(line -> Cells.of(line.text(), delimiter)).toList();

        int first = headerRow(rows, column) + 1;
        List<String> header = first > 0 ? trimmed(rows.get(first - 1)) : List.of();
        if (first == 0) {
            first = titles(rows);
            List<String> comment = trimmed(Cells.of(opening.lastComment(), delimiter));
            boolean fits = comment.size() == usualWidth(rows) && comment.size() > 1 && !isRecord(comment);
            header = fits ? comment : List.of();
        }
        List<List<String>> sample = rows.subList(first, rows.size());
        int skipped =
                first < lines.size() ? lines.get(first).index() : all.getLast().index() + 1;
        return new TableLayout(
                delimiter, header, header.isEmpty() ? usualWidth(sample) : header.size(), skipped, sample);
    }

    /** Of a column that is given by name or by a number from 1; negative if the table has no such column. */
    int indexOf(String column) {
        if (POSITION.matcher(column).matches()) {
            int position = Integer.parseInt(column);
            return position <= width ? position - 1 : -1;
        }
        return indexIn(header, column);
    }

    private static int indexIn(List<String> names, String column) {
        if (names.contains(column)) {
            return names.indexOf(column);
        }
        return IntStream.range(0, names.size())
                .filter(index -> names.get(index).equalsIgnoreCase(column.strip()))
                .findFirst()
                .orElse(-1);
    }

    /** The index of the header, or -1. */
    private static int headerRow(List<List<String>> rows, @Nullable String column) {
        int limit = Math.min(rows.size(), Opening.MOST_HEADINGS);
        int key = 0;
        if (column != null && POSITION.matcher(column).matches()) {
            key = Math.max(0, Integer.parseInt(column) - 1);
        } else if (column != null) {
            for (int index = 0; index < limit; index++) {
                if (indexIn(rows.get(index), column) >= 0) {
                    return index;
                }
            }
        }
        int first = titles(rows);
        int headings = headingsAboveNumbers(rows, key);
        if (headings > first && rows.get(headings - 1).stream().noneMatch(TableLayout::isNumber)) {
            return headings - 1;
        }
        // A title may fill the table's width. In a single column it looks just like a key, so both signs are needed.
        for (int index = first; index < limit && !isRecord(rows.get(index)); index++) {
            boolean named = hasUsualName(rows.get(index));
            boolean typed = headsTypedColumn(rows, index);
            boolean needsBoth = index > first && usualWidth(rows) == 1;
            if (needsBoth ? (named && typed) : (named || typed)) {
                return index;
            }
        }
        return -1;
    }

    /** How many rows at the top lack a number in a column that has only numbers below them; otherwise 0. */
    private static int headingsAboveNumbers(List<List<String>> rows, int column) {
        Predicate<List<String>> hasNumber = row -> column < row.size() && isNumber(row.get(column));
        int headings = (int) rows.stream()
                .limit(Opening.MOST_HEADINGS)
                .takeWhile(hasNumber.negate())
                .count();
        List<List<String>> below = rows.subList(headings, rows.size());
        return below.size() >= CONVINCING_ROWS && below.stream().allMatch(hasNumber) ? headings : 0;
    }

    /** How many rows at the top are words that do not fit the table's width. */
    private static int titles(List<List<String>> rows) {
        int fewest = usualWidth(rows.stream().map(TableLayout::trimmed).toList());
        int most = usualWidth(rows);
        return (int) rows.stream()
                .limit(Opening.MOST_HEADINGS)
                .takeWhile(row -> !isRecord(row)
                        && (trimmed(row).size() < fewest || trimmed(row).size() > most))
                .count();
    }

    private static boolean isRecord(List<String> row) {
        return row.stream().anyMatch(hasUsualName(row) ? TableLayout::isNumber : TableLayout::isTyped);
    }

    private static boolean hasUsualName(List<String> row) {
        return row.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .anyMatch(name -> KEY_NAMES.contains(name) || Columns.OPERATION_NAMES.contains(name));
    }

    /** Whether some column holds only numbers or operations below that row. */
    private static boolean headsTypedColumn(List<List<String>> rows, int index) {
        List<List<String>> below = rows.subList(index + 1, rows.size());
        return !below.isEmpty()
                && IntStream.range(0, rows.get(index).size())
                        .anyMatch(column -> below.stream()
                                .filter(row -> column < row.size())
                                .allMatch(row -> isTyped(row.get(column))));
    }

    private static boolean isTyped(String cell) {
        return isNumber(cell) || Operation.isOne(cell);
    }

    /** Loosely: a date or a time is one too. */
    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    /** The commonest number of cells in a row, and of equally common ones the largest. */
    static int usualWidth(List<List<String>> rows) {
        return rows.stream()
                .map(List::size)
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(1);
    }

    /** Without the empty cells at its end. */
    private static List<String> trimmed(List<String> row) {
        int size = row.size();
        while (size > 1 && row.get(size - 1).isEmpty()) {
            size--;
        }
        return row.subList(0, size);
    }
}
