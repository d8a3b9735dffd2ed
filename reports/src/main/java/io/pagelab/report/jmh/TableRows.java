package io.pagelab.report.jmh;

import io.pagelab.report.jmh.JmhRow.Setup;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.RowKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Gathers the lines of a CSV or text table, where secondary results follow their primary one. For one thread. */
final class TableRows {
    private final String file;
    private final List<Primary> primaries = new ArrayList<>();
    private final Map<RowKey, Primary> latest = new HashMap<>();

    /** One line of a table. A secondary result has a colon and its own name after the benchmark's. */
    record Line(
            int number,
            String name,
            String mode,
            int threads,
            SortedMap<String, String> params,
            long samples,
            Printed score,
            Printed error,
            String unit) {}

    private record Primary(RowKey key, JmhRow.Summary summary, GcMetrics gc) {}

    TableRows(String file) {
        this.file = file;
    }

    /** Whether the numbers of a line with this name matter. Those of other profilers may be anything. */
    static boolean isWanted(String name) {
        return !name.contains(":") || GcMetrics.isWanted(name.substring(name.indexOf(':') + 1));
    }

    void add(Line line) {
        String[] names = line.name().split(":", 2);
        RowKey key = new RowKey(names[0], line.mode(), line.threads(), line.params());
        double error = Double.isNaN(line.error().value()) ? 0 : line.error().value();
        if (names.length == 1) {
            ScoreUnit unit = ScoreUnit.of(line.unit(), line.mode())
                    .orElseThrow(() -> refusal(line.number(), ScoreUnit.expectedFor(line.mode()), line.unit()));
            Printed score = line.score();
            JmhRow.Summary summary = new JmhRow.Summary(score.value(), unit, error, line.samples(), score.rounding());
            primaries.add(new Primary(key, summary, new GcMetrics()));
            latest.put(key, primaries.getLast());
        } else if (latest.containsKey(key)) {
            latest.get(key).gc().add(names[1], line.score().value(), error, List.of());
        }
    }

    List<JmhRow> rows(Map<Setup, String> setup) {
        return primaries.stream()
                .map(row -> new JmhRow(
                        row.key(),
                        row.summary(),
                        List.of(),
                        row.gc().bytesPerOp(),
                        row.key().mode().equals("ss") ? 0 : JmhRow.USUAL_ITERATION_SECONDS,
                        setup))
                .toList();
    }

    ResultFileException refusal(int line, String expected, String found) {
        String shown = found.length() > 60 ? found.substring(0, 60) + "..." : found;
        return new ResultFileException(file, "line " + line, "expected " + expected + ", found '" + shown + "'");
    }

    ResultFileException cutShort(int line) {
        return new ResultFileException(file, "line " + line, "the file is cut short in the middle of a row");
    }
}
