package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.verdict.RowKey;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One row followed through many runs, whose formats may differ.
 *
 * @param rows by the position of each run that has it
 */
public record Lineage(SortedMap<Integer, JmhRow> rows) {
    /** In the order in which the rows first appear. */
    public static List<Lineage> across(List<List<JmhRow>> runs) {
        List<Lineage> lineages = new ArrayList<>();
        for (int position = 0; position < runs.size(); position++) {
            List<JmhRow> known = lineages.stream().map(Lineage::bestNamed).toList();
            Matching matching = Matching.of(known, runs.get(position));
            for (int index = 0; index < known.size(); index++) {
                JmhRow row = matching.counterparts().get(known.get(index).key());
                if (row != null) {
                    lineages.get(index).rows().put(position, row);
                }
            }
            for (JmhRow row : matching.added()) {
                lineages.add(new Lineage(new TreeMap<>()));
                lineages.getLast().rows().put(position, row);
            }
        }
        return lineages;
    }

    public RowKey key() {
        return bestNamed().key();
    }

    public JmhRow newest() {
        return rows.sequencedValues().getLast();
    }

    /** Text tells no threads and shortens names, so a row from any other format is preferred. */
    private JmhRow bestNamed() {
        return rows.values().stream()
                .filter(row -> row.key().threads() > 0)
                .findFirst()
                .orElseGet(this::newest);
    }
}
