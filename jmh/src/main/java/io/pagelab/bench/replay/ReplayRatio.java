package io.pagelab.bench.replay;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs {@link TraceReplay} and prints each row's ratio to the peer. Its arguments, in this order and all optional, are
 * a trace, {@code --format NAME} and any of JMH's options.
 */
final class ReplayRatio {
    private static final int BAD_INPUT = 2;
    private static final double MILLION = 1e6;

    private ReplayRatio() {}

    static void main(String[] arguments) throws RunnerException {
        try {
            System.out.printf("%n%s%n", String.join(System.lineSeparator(), measure(List.of(arguments))));
        } catch (BadInputException | CommandLineOptionException e) {
            System.err.println(e.getMessage());
            System.exit(BAD_INPUT);
        }
    }

    /** Returns the lines of the table. */
    static List<String> measure(List<String> arguments) throws CommandLineOptionException, RunnerException {
        Deque<String> rest = new ArrayDeque<>(arguments);
        String trace = rest.isEmpty() || rest.getFirst().startsWith("-") ? TraceReplay.DEFAULT_TRACE : rest.pop();
        String format = TraceReplay.DETECT;
        if (rest.size() >= 2 && rest.getFirst().equals("--format")) {
            rest.pop();
            format = rest.pop();
        }
        var jmh = new CommandLineOptions(rest.toArray(String[]::new));
        // Bad input is found here, where it makes one message and not a stack trace in a fork.
        Workload.of(trace, TraceReplay.options(format)).requireRepeatable();
        for (String frames : jmh.getParameter("frames").orElse(List.of("1"))) {
            TraceReplay.reference(trace, format, frames, TraceReplay.PEER);
        }
        return table(new Runner(new OptionsBuilder()
                        .parent(jmh)
                        .include(Pattern.quote(TraceReplay.class.getName()))
                        .param("trace", trace)
                        .param("format", format)
                        .shouldFailOnError(true)
                        .build())
                .run());
    }

    private static List<String> table(Collection<RunResult> rows) {
        Map<String, Double> peerByFrames = new HashMap<>();
        for (RunResult row : rows) {
            if (row.getParams().getParam("impl").equals(TraceReplay.PEER)) {
                peerByFrames.put(row.getParams().getParam("frames"), rate(row).getScore());
            }
        }
        List<String> lines = new ArrayList<>();
        lines.add("%-10s %-26s %18s %7s".formatted("frames", "impl", "million accesses/s", "ratio"));
        for (RunResult row : rows) {
            String frames = row.getParams().getParam("frames");
            lines.add(String.format(
                    Locale.ROOT,
                    "%-10s %-26s %9.1f ± %6.1f %7.2f",
                    frames,
                    row.getParams().getParam("impl"),
                    rate(row).getScore() / MILLION,
                    rate(row).getScoreError() / MILLION,
                    rate(row).getScore() / peerByFrames.getOrDefault(frames, Double.NaN)));
        }
        return lines;
    }

    private static Result<?> rate(RunResult row) {
        return Objects.requireNonNull(row.getSecondaryResults().get("accesses"));
    }
}
