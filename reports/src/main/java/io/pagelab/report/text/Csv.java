package io.pagelab.report.text;

import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** A table for a spreadsheet: the values behind its cells, unrounded, and a column for each name of a value. */
public final class Csv {
    /** Quoted throughout, so that a spreadsheet which splits at semicolons finds no formula inside a cell. */
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();

    private static final Pattern BEFORE_FORMULA = Pattern.compile("^(?=\\h*[=+\\-@])");

    private record Column(int index, String name) {
        String heading(Table table) {
            return table.header().get(index) + (name.isEmpty() ? "" : " (" + name + ")");
        }

        Object valueIn(List<Cell> row) {
            return row.get(index).values().stream()
                    .filter(value -> value.name().equals(name))
                    .map(Cell.Value::content)
                    .findFirst()
                    .orElse("");
        }
    }

    private Csv() {}

    public static String of(Table table) {
        List<Column> columns = columnsOf(table);
        StringBuilder csv = new StringBuilder(line(columns.stream().map(column -> column.heading(table))));
        table.cells().forEach(row -> csv.append(line(columns.stream().map(column -> column.valueIn(row)))));
        return csv.toString();
    }

    /** One record of numbers and texts. A number that is not finite is left empty. */
    public static String line(Stream<?> values) {
        return FORMAT.format(values.map(Csv::spell).toArray()) + FORMAT.getRecordSeparator();
    }

    private static List<Column> columnsOf(Table table) {
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < table.header().size(); index++) {
            for (String name : namesIn(table, index)) {
                columns.add(new Column(index, name));
            }
        }
        return columns;
    }

    private static List<String> namesIn(Table table, int index) {
        List<String> names = table.cells().stream()
                .flatMap(row -> row.get(index).values().stream())
                .map(Cell.Value::name)
                .distinct()
                .toList();
        return names.isEmpty() ? List.of("") : names;
    }

    private static String spell(Object value) {
        return switch (value) {
            case Double real ->
                Double.isFinite(real)
                        ? BigDecimal.valueOf(real).stripTrailingZeros().toPlainString()
                        : "";
            case Number whole -> whole.toString();
            // An apostrophe keeps a spreadsheet from running the cell as a formula.
            default ->
                BEFORE_FORMULA.matcher(PlainText.printable(value.toString())).replaceFirst("'");
        };
    }
}
