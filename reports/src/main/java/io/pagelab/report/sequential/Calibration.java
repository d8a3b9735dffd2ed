package io.pagelab.report.sequential;

import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What a machine can detect in a given time, from running one side against itself. */
public record Calibration(long seconds, List<Row> rows) {
    /**
     * One row of the suite.
     *
     * @param noise the root mean square of its pairs' log ratios
     * @param detectable the smallest slowdown that as many pairs tell from none in 95 % of runs
     */
    public record Row(String label, int pairs, double noise, double detectable) {
        public static Row of(RowKey key, Evidence evidence) {
            return new Row(key.shortLabel(), evidence.pairs(), evidence.noise(), evidence.detectableSlowdown());
        }
    }

    /** The row that detects least. Empty if no pair finished. */
    public Optional<Row> dullest() {
        return rows.stream().max(Comparator.comparingDouble(Row::detectable));
    }

    /** The document of the comparison, with the calibration as its first answer and its last table. */
    public Document addedTo(Document comparison) {
        List<Finding> findings = new ArrayList<>(comparison.findings());
        dullest()
                .ifPresent(row -> findings.addFirst(new Finding(
                        "Calibration",
                        Finding.Tone.NEUTRAL,
                        "In " + seconds + " s this machine detects a slowdown of " + Numbers.percent(row.detectable())
                                + (rows.size() > 1 ? " in every row" : "")
                                + ", 19 times in 20. Four times as long about halves that.")));
        Table table = Table.of(
                List.of("Benchmark", "Pairs", "Noise per pair", "Detectable"),
                1,
                rows.stream()
                        .map(row -> List.of(
                                Cell.plain(row.label()),
                                Cell.whole(row.pairs()),
                                Cell.percent(row.noise()),
                                Cell.percent(row.detectable())))
                        .toList());
        List<Section> sections = new ArrayList<>(comparison.sections());
        sections.add(new Section("Calibration", "Both sides ran the same code.", List.of(table)));
        return new Document(comparison.title(), findings, comparison.notes(), sections);
    }
}
