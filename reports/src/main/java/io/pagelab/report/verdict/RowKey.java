package io.pagelab.report.verdict;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What makes a row the same row in two runs.
 *
 * @param mode JMH's {@code thrpt}, {@code avgt}, {@code sample} or {@code ss}; {@code faults} for a replay
 * @param threads 0 where the source does not tell
 */
public record RowKey(String benchmark, String mode, int threads, SortedMap<String, String> params) {
    /** The mode of a row that counts the faults of a replay, and whose benchmark is a trace. */
    public static final String FAULTS = "faults";

    public RowKey {
        params = Collections.unmodifiableSortedMap(new TreeMap<>(params));
    }

    /** As in {@code org.acme.Parser.parse size=10 (thrpt, 4 threads)}. */
    public String label() {
        return benchmark + details();
    }

    /** The label without the benchmark's package. */
    public String shortLabel() {
        return shortName() + details();
    }

    /** The class and the method. */
    public String shortName() {
        return mode.equals(FAULTS)
                ? benchmark
                : benchmark.substring(benchmark.lastIndexOf('.', benchmark.lastIndexOf('.') - 1) + 1);
    }

    private String details() {
        StringBuilder details = new StringBuilder();
        params.forEach(
                (name, value) -> details.append(' ').append(name).append('=').append(value));
        return details + " (" + mode + (threads > 1 ? ", " + threads + " threads)" : ")");
    }
}
