package io.pagelab.report.verdict.format;

import io.pagelab.report.text.PlainText;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** A comparison for a spreadsheet, with the numbers unrounded. */
final class VerdictCsv {
    private VerdictCsv() {}

    static String of(Comparison comparison) {
        Map<String, Function<JudgedRow, String>> columns = new LinkedHashMap<>();
        columns.put("benchmark", row -> text(row.key().benchmark()));
        columns.put("mode", row -> text(row.key().mode()));
        columns.put("threads", row -> Integer.toString(row.key().threads()));
        columns.put(
                "params",
                row -> text(row.key().params().entrySet().stream()
                        .map(param -> param.getKey() + "=" + param.getValue())
                        .collect(Collectors.joining(" "))));
        columns.put("verdict", row -> row.verdict().word());
        columns.put("slowdown", row -> number(row.interval(), Interval::slowdown));
        columns.put("low", row -> number(row.interval(), Interval::low));
        columns.put("high", row -> number(row.interval(), Interval::high));
        columns.put("threshold", row -> Double.toString(row.threshold()));
        columns.put("baseline", row -> number(row.baseline(), JudgedRow.Side::score));
        columns.put("candidate", row -> number(row.candidate(), JudgedRow.Side::score));
        columns.put("unit", row -> text(row.unit()));
        columns.put("baselineBytes", row -> number(row.allocation(), Allocation::baseline));
        columns.put("candidateBytes", row -> number(row.allocation(), Allocation::candidate));
        columns.put("remark", row -> text(Wording.remark(row)));

        // Quoted throughout, so that a spreadsheet which splits at semicolons finds no formula inside a cell.
        CSVFormat format =
                CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();
        StringBuilder csv = new StringBuilder(format.format(columns.keySet().toArray()) + "\r\n");
        for (JudgedRow row : comparison.rows()) {
            Object[] cells =
                    columns.values().stream().map(cell -> cell.apply(row)).toArray();
            csv.append(format.format(cells)).append("\r\n");
        }
        return csv.toString();
    }

    private static <T> String number(@Nullable T holder, ToDoubleFunction<T> part) {
        double number = holder == null ? Double.NaN : part.applyAsDouble(holder);
        return Double.isFinite(number) ? Double.toString(number) : "";
    }

    /** An apostrophe keeps a spreadsheet from running the cell as a formula. */
    private static String text(String cell) {
        return PlainText.printable(cell).replaceFirst("^(?=\\h*[=+\\-@])", "'");
    }
}
