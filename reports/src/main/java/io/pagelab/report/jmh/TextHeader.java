package io.pagelab.report.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first line of a text table, which tells how to take its rows apart. Columns count from the benchmark's name.
 *
 * @param prefix what a build tool or a CI service put before the line
 * @param params the titles of the parameters, each of which ends where its values do
 * @param hasThreads whether there is a column of threads, as in JMH's first versions
 */
record TextHeader(String prefix, List<MatchResult> params, int modeEnd, boolean hasThreads) {
    private static final Pattern HEADER = Pattern.compile(
            "Benchmark(?: ++\\([^ ]++)*+ ++(Mode) ++(Thr ++)?(?:Cnt |Samples |Count )? *+(?:Sec ++)?(?:Score|Mean) .*Units");
    private static final Pattern PARAM = Pattern.compile("\\(([^ ]+)\\)");
    private static final String ABSENT = "N/A";

    static Optional<TextHeader> parse(String line) {
        Matcher header = HEADER.matcher(line);
        if (!header.find()) {
            return Optional.empty();
        }
        return Optional.of(new TextHeader(
                line.substring(0, header.start()),
                PARAM.matcher(line.substring(header.start(), header.start(1)))
                        .results()
                        .toList(),
                header.end(1) - header.start(),
                header.group(2) != null));
    }

    /** Prefixes differ from line to line, as timestamps do, but not in their number of words. */
    String withoutPrefix(String line) {
        if (prefix.isBlank()) {
            return line.strip();
        }
        if (!prefix.endsWith(" ")) {
            return line.substring(Math.min(prefix.length(), line.length())).strip();
        }
        int words = prefix.strip().split(" +").length;
        String[] parts = line.strip().split(" +", words + 1);
        return parts.length > words ? parts[words] : "";
    }

    /** The parameters of a row, which lie between its name and its mode; empty if they do not fit the header. */
    Optional<SortedMap<String, String>> paramsOf(String row, int nameEnd, MatchResult mode) {
        String between = row.substring(nameEnd, mode.start()).strip();
        List<String> values = between.isEmpty() ? List.of() : List.of(between.split(" {2,}"));
        if (values.size() != params.size()) {
            // A value is empty or holds two spaces, or the padding has collapsed.
            boolean aligned = mode.end() == modeEnd && !params.isEmpty();
            values = aligned ? byColumn(row, nameEnd) : List.of(between.split(" +"));
        }
        if (values.size() != params.size()) {
            return Optional.empty();
        }
        SortedMap<String, String> named = new TreeMap<>();
        for (int i = 0; i < values.size(); i++) {
            if (!values.get(i).equals(ABSENT)) {
                named.put(params.get(i).group(1), values.get(i));
            }
        }
        return Optional.of(named);
    }

    private List<String> byColumn(String row, int nameEnd) {
        List<String> values = new ArrayList<>();
        int start = nameEnd;
        for (MatchResult param : params) {
            int end = Math.max(start, param.end());
            values.add(row.substring(start, end).strip());
            start = end;
        }
        return values;
    }
}
