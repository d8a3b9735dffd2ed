package io.pagelab.replay.trace;

import io.pagelab.replay.input.UserText;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a table that make an access, counted from 0.
 *
 * @param operation {@link #NONE} if every access is a read
 */
record Columns(int key, int operation) {
    static final int NONE = -1;

    /** Names that the column of reads and writes often has. */
    static final Set<String> OPERATION_NAMES =
            Set.of("op", "opcode", "operation", "type", "rw", "r/w", "rwbs", "cmd", "command", "method");

    /** Operations that might as well be sizes. */
    private static final Pattern DOUBTFUL = Pattern.compile("(?i)(0x)?\\d+|l|s");

    private static final int MOST_LISTED = 30;

    /** Follows the options, and asks the user for the key's column if there is a choice. */
    static Columns choose(TableLayout table, TraceOptions options, TraceInput input) {
        if (table.sample().isEmpty()) {
            throw input.emptyError();
        }
        if (options.column() == null && table.width() > 1) {
            throw input.error("is a table; say with --column which one holds the keys: " + choices(table)
                    + (table.header().isEmpty()
                            ? "; or choose --format from " + String.join(", ", TraceFormat.names())
                            : ""));
        }
        int key = options.column() == null ? 0 : find(table, options.column(), input);
        String opColumn = options.opColumn();
        if (opColumn != null) {
            return new Columns(key, opColumn.equals("none") ? NONE : find(table, opColumn, input));
        }
        List<Integer> candidates = IntStream.range(0, table.width())
                .filter(column -> column != key && holdsOperations(table, column))
                .boxed()
                .toList();
        return new Columns(
                key,
                candidates.stream()
                        .filter(column -> isNamedForOperations(table, column))
                        .findFirst()
                        .orElse(candidates.isEmpty() ? NONE : candidates.getFirst()));
    }

    static int find(TableLayout table, String column, TraceInput input) {
        int index = table.indexOf(column);
        if (index < 0) {
            throw input.error("has no column " + UserText.quote(column) + "; choose from " + choices(table));
        }
        if (Collections.frequency(table.header(), column) > 1) {
            throw input.error("has several columns " + UserText.quote(column) + "; give the number of one");
        }
        return index;
    }

    private static String choices(TableLayout table) {
        boolean named = !table.header().isEmpty();
        List<String> cells = named ? table.header() : table.sample().getFirst();
        return IntStream.range(0, Math.min(Math.min(cells.size(), table.width()), MOST_LISTED))
                .mapToObj(index -> named
                        ? UserText.quote(cells.get(index)) + " (" + (index + 1) + ")"
                        : (index + 1) + " (as in " + UserText.quote(cells.get(index)) + ")")
                .collect(Collectors.joining(", ", "", table.width() > MOST_LISTED ? ", ..." : ""));
    }

    /** An odd value among many operations does not disqualify the column: the reader will name its line. */
    private static boolean holdsOperations(TableLayout table, int column) {
        List<String> operations = table.sample().stream()
                .filter(row -> column < row.size())
                .map(row -> row.get(column))
                .filter(Operation::isOne)
                .toList();
        if (isNamedForOperations(table, column)) {
            return 2 * operations.size() > table.sample().size();
        }
        return 10 * operations.size() > 9 * table.sample().size()
                && !operations.stream().allMatch(DOUBTFUL.asMatchPredicate());
    }

    private static boolean isNamedForOperations(TableLayout table, int column) {
        return column < table.header().size()
                && OPERATION_NAMES.contains(table.header().get(column).toLowerCase(Locale.ROOT));
    }
}
