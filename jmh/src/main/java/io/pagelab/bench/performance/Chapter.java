package io.pagelab.bench.performance;

import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.List;

/** A part of the page that can be measured by itself. For one thread. */
interface Chapter {
    /** Measures every row once more. */
    void measureRound(Matches matches) throws IOException, InterruptedException;

    /** What the rounds so far have shown. */
    List<Exhibit> exhibits(Matches matches);

    /** Whether a second round would add anything. */
    default boolean isNoisy() {
        return true;
    }

    /** One headed table, with the ratios in it, if it holds any. */
    record Exhibit(String title, String introduction, Table table, List<Comparison> comparisons) {
        Exhibit(String title, String introduction, Table table) {
            this(title, introduction, table, List.of());
        }

        Exhibit(String title, String introduction, List<Comparison> comparisons) {
            this(title, introduction, Comparison.table(comparisons), comparisons);
        }
    }
}
