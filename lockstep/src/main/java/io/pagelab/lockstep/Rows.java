package io.pagelab.lockstep;

import io.pagelab.lockstep.Messages.ListRows;
import io.pagelab.lockstep.Messages.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Defaults;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Spells out the rows that JMH would run: each benchmark by mode and by parameter values. */
final class Rows {
    private static final int MAX_ROWS = 10_000;

    private Rows() {}

    static List<Row> matching(ListRows request) {
        List<Row> rows = new ArrayList<>();
        for (BenchmarkListEntry entry : BenchmarkList.defaultList()
                .find(
                        OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT),
                        List.of(request.include),
                        request.excludes)) {
            for (Mode mode : modesOf(entry)) {
                for (Map<String, String> params : paramsOf(entry, request.params)) {
                    rows.add(new Row(
                            entry.getUsername(),
                            mode.shortLabel(),
                            threadsOf(entry, request.threads),
                            params,
                            entry.getTimeUnit().orElse(Defaults.OUTPUT_TIMEUNIT),
                            flagsOf(entry)));
                    requireFew(rows);
                }
            }
        }
        return rows;
    }

    private static Set<Mode> modesOf(BenchmarkListEntry entry) {
        return entry.getMode() == Mode.All ? EnumSet.complementOf(EnumSet.of(Mode.All)) : EnumSet.of(entry.getMode());
    }

    private static List<Map<String, String>> paramsOf(BenchmarkListEntry entry, Map<String, List<String>> given) {
        List<Map<String, String>> combinations = List.of(Map.of());
        for (Map.Entry<String, String[]> param :
                entry.getParams().orElse(Map.of()).entrySet()) {
            List<String> values = given.getOrDefault(param.getKey(), Arrays.asList(param.getValue()));
            if (values.isEmpty()) {
                throw new IllegalArgumentException(
                        entry.getUsername() + " has no value for its parameter " + param.getKey());
            }
            List<Map<String, String>> longer = new ArrayList<>();
            for (Map<String, String> earlier : combinations) {
                for (String value : values) {
                    Map<String, String> combination = new HashMap<>(earlier);
                    combination.put(param.getKey(), value);
                    longer.add(combination);
                    requireFew(longer);
                }
            }
            combinations = longer;
        }
        return combinations;
    }

    /** JMH rounds the threads up to whole groups. */
    private static int threadsOf(BenchmarkListEntry entry, int given) {
        int asked = given > 0 ? given : entry.getThreads().orElse(Defaults.THREADS);
        int threads = asked == Threads.MAX ? Runtime.getRuntime().availableProcessors() : asked;
        int group = Arrays.stream(entry.getThreadGroups()).sum();
        return (threads + group - 1) / group * group;
    }

    private static List<String> flagsOf(BenchmarkListEntry entry) {
        List<String> flags = new ArrayList<>(entry.getJvmArgsPrepend().orElse(List.of()));
        flags.addAll(entry.getJvmArgs().orElse(List.of()));
        flags.addAll(entry.getJvmArgsAppend().orElse(List.of()));
        return flags;
    }

    private static void requireFew(List<?> rows) {
        if (rows.size() > MAX_ROWS) {
            throw new IllegalArgumentException("the benchmarks have more than " + MAX_ROWS + " rows; select fewer");
        }
    }
}
