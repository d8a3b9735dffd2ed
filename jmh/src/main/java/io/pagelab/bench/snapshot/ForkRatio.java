package io.pagelab.bench.snapshot;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs {@link Snapshot} and prints how many times as long as a fork each row takes. Its arguments are JMH's options. */
final class ForkRatio {
    private static final int BAD_INPUT = 2;

    private ForkRatio() {}

    static void main(String[] arguments) throws RunnerException {
        try {
            System.out.printf("%n%s%n", String.join(System.lineSeparator(), measure(arguments)));
        } catch (CommandLineOptionException e) {
            System.err.println(e.getMessage());
            System.exit(BAD_INPUT);
        }
    }

    /** Returns the lines of the table. */
    static List<String> measure(String... arguments) throws CommandLineOptionException, RunnerException {
        var jmh = new CommandLineOptions(arguments);
        for (String size : jmh.getParameter("mebibytes").orElse(List.of())) {
            if (!size.matches("[1-9]\\d{0,5}")) {
                throw new CommandLineOptionException("mebibytes is a whole number from 1 to 999999, not " + size);
            }
        }
        return table(new Runner(new OptionsBuilder()
                        .parent(jmh)
                        .include(Pattern.quote(Snapshot.class.getName()))
                        .shouldFailOnError(true)
                        .build())
                .run());
    }

    private static List<String> table(Collection<RunResult> rows) {
        Map<String, Double> forkBySize = new HashMap<>();
        for (RunResult row : rows) {
            if (row.getPrimaryResult().getLabel().equals("fork")) {
                forkBySize.put(sizeOf(row), row.getPrimaryResult().getScore());
            }
        }
        List<String> lines = new ArrayList<>();
        lines.add("%-8s %-10s %25s %8s".formatted("MiB", "snapshot", "time", "ratio"));
        for (RunResult row : rows) {
            Result<?> time = row.getPrimaryResult();
            lines.add(String.format(
                    Locale.ROOT,
                    "%-8s %-10s %9.2f ± %7.2f %5s %8.1f",
                    sizeOf(row),
                    time.getLabel(),
                    time.getScore(),
                    time.getScoreError(),
                    time.getScoreUnit(),
                    time.getScore() / forkBySize.getOrDefault(sizeOf(row), Double.NaN)));
        }
        return lines;
    }

    private static String sizeOf(RunResult row) {
        return row.getParams().getParam("mebibytes");
    }
}
