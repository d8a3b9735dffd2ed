package io.pagelab.report.jmh;

import io.pagelab.report.result.Json;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import io.pagelab.report.verdict.RowKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads a result file of JMH's. The content tells the format, not the name. */
public final class JmhFile {
    /** The parameter that numbers the second and later rows with one key. No field in Java can have this name. */
    public static final String REPEAT = "#";

    private static final int MAX_ROWS = 20_000;

    private JmhFile() {}

    /**
     * Returns the primary results in their order: at least one, and no two with the same key.
     *
     * @throws ResultFileException if the file is absent, empty, cut short or not JMH's
     */
    public static List<JmhRow> read(Path file) {
        return read(TextFile.read(file));
    }

    /** As {@link #read(Path)}. */
    public static List<JmhRow> read(TextFile file) {
        List<JmhRow> rows = Json.isIn(file)
                ? JsonRows.allIn(Json.parse(file))
                : CsvRows.allIn(file)
                        .or(() -> TextRows.allIn(file))
                        .orElseThrow(() -> new ResultFileException(
                                file.name(), "", "holds no results in JMH's JSON, CSV, SCSV or text format"));
        if (rows.stream().allMatch(row -> Double.isNaN(row.score()))) {
            throw new ResultFileException(
                    file.name(), "", "holds no score: it is cut short, or every benchmark failed");
        }
        if (rows.size() > MAX_ROWS) {
            throw new ResultFileException(file.name(), "", "more than the limit of " + MAX_ROWS + " results");
        }
        return numberRepeats(rows);
    }

    private static List<JmhRow> numberRepeats(List<JmhRow> rows) {
        Map<RowKey, Integer> seen = new HashMap<>();
        List<JmhRow> numbered = new ArrayList<>();
        for (JmhRow row : rows) {
            RowKey key = row.key();
            int occurrence = seen.merge(key, 1, Integer::sum);
            SortedMap<String, String> params = new TreeMap<>(key.params());
            if (occurrence > 1) {
                params.put(REPEAT, Integer.toString(occurrence));
            }
            numbered.add(row.withKey(new RowKey(key.benchmark(), key.mode(), key.threads(), params)));
        }
        return List.copyOf(numbered);
    }
}
