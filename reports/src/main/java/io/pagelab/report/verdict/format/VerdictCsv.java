package io.pagelab.report.verdict.format;

import io.pagelab.report.text.Csv;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A comparison for a spreadsheet, with the numbers unrounded. */
final class VerdictCsv {
    private VerdictCsv() {}

    static String of(Comparison comparison) {
        Map<String, Function<JudgedRow, Object>> columns = new LinkedHashMap<>();
        columns.put("benchmark", row -> row.key().benchmark());
        columns.put("mode", row -> row.key().mode());
        columns.put("threads", row -> row.key().threads());
        columns.put(
                "params",
                row -> row.key().params().entrySet().stream()
                        .map(param -> param.getKey() + "=" + param.getValue())
                        .collect(Collectors.joining(" ")));
        columns.put("verdict", row -> row.verdict().word());
        columns.put("slowdown", row -> number(row.interval(), Interval::slowdown));
        columns.put("low", row -> number(row.interval(), Interval::low));
        columns.put("high", row -> number(row.interval(), Interval::high));
        columns.put("threshold", JudgedRow::threshold);
        columns.put("baseline", row -> number(row.baseline(), JudgedRow.Side::score));
        columns.put("candidate", row -> number(row.candidate(), JudgedRow.Side::score));
        columns.put("unit", JudgedRow::unit);
        columns.put("baselineBytes", row -> number(row.allocation(), Allocation::baseline));
        columns.put("candidateBytes", row -> number(row.allocation(), Allocation::candidate));
        columns.put("remark", Wording::remark);

        StringBuilder csv = new StringBuilder(Csv.line(columns.keySet().stream()));
        comparison
                .rows()
                .forEach(row -> csv.append(Csv.line(columns.values().stream().map(cell -> cell.apply(row)))));
        return csv.toString();
    }

    private static <T> double number(@Nullable T holder, ToDoubleFunction<T> part) {
        return holder == null ? Double.NaN : part.applyAsDouble(holder);
    }
}
