package io.pagelab.report.jmh;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The unit of a primary result.
 *
 * @param seconds the length of its unit of time
 * @param isRate operations per time, not time per operation
 */
public record ScoreUnit(String name, double seconds, boolean isRate) {
    static final List<String> MODES = List.of("thrpt", "avgt", "sample", "ss");

    /** JMH's names, and the longer ones of its early versions and of kotlinx-benchmark. */
    private static final Map<String, Double> SECONDS = Map.ofEntries(
            Map.entry("ns", 1e-9),
            Map.entry("nsec", 1e-9),
            Map.entry("us", 1e-6),
            Map.entry("usec", 1e-6),
            Map.entry("µs", 1e-6),
            Map.entry("μs", 1e-6),
            Map.entry("ms", 1e-3),
            Map.entry("msec", 1e-3),
            Map.entry("s", 1.0),
            Map.entry("sec", 1.0),
            Map.entry("min", 60.0),
            Map.entry("hr", 3600.0),
            Map.entry("day", 86_400.0));

    /** Empty unless the unit is one that this mode measures in. */
    static Optional<ScoreUnit> of(String name, String mode) {
        boolean isRate = mode.equals("thrpt");
        // Early versions gave a single shot in plain time.
        if (isRate ? !name.startsWith("ops/") : !(name.endsWith("/op") || mode.equals("ss"))) {
            return Optional.empty();
        }
        return secondsIn(isRate ? name.substring("ops/".length()) : name.replaceFirst("/op$", ""))
                .map(seconds -> new ScoreUnit(name, seconds, isRate));
    }

    static String expectedFor(String mode) {
        return "a unit that suits the mode " + mode + ", such as " + (mode.equals("thrpt") ? "ops/s" : "ns/op");
    }

    static Optional<Double> secondsIn(String timeUnit) {
        return Optional.ofNullable(SECONDS.get(timeUnit));
    }

    /** Infinite for a rate of zero. */
    public double secondsPerOp(double score) {
        return isRate ? seconds / score : seconds * score;
    }

    /** The inverse of {@link #secondsPerOp}. */
    public double score(double secondsPerOp) {
        return isRate ? seconds / secondsPerOp : secondsPerOp / seconds;
    }
}
