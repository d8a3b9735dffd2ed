package io.pagelab.gate;

import io.pagelab.gate.fork.Manner;
import io.pagelab.gate.fork.Pace;
import io.pagelab.gate.source.Recipe;
import io.pagelab.report.verdict.Thresholds;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to run side by side, and how.
 *
 * @param baseline a jar, a folder of jars or a git revision
 * @param candidate the same; null to calibrate, which runs the baseline against itself for the whole budget
 * @param budget for measuring, without builds and profiles; null for the default, which grows with the rows
 * @param profileEvent what to sample in each regressed row; null for no profiles
 */
public record GateRequest(
        String baseline,
        @Nullable String candidate,
        Recipe recipe,
        Selection selection,
        Forking forking,
        Thresholds thresholds,
        @Nullable Duration budget,
        @Nullable String profileEvent) {
    /**
     * Which rows, as JMH would choose them.
     *
     * @param threads 0 for each benchmark's own number
     * @param shard null for the whole suite
     */
    public record Selection(
            String include,
            List<String> excludes,
            Map<String, List<String>> params,
            int threads,
            @Nullable ShardNumber shard) {}

    /** The {@code index}th of {@code count} machines, from 1. */
    public record ShardNumber(int index, int count) {}

    /**
     * How each pair runs.
     *
     * @param pace null to start at the default and adapt it to each row
     * @param turnLimit after which a silent fork has hung
     * @param seed of the lots for who goes first
     */
    public record Forking(@Nullable Pace pace, Manner manner, List<String> jvmFlags, Duration turnLimit, long seed) {}

    boolean calibrates() {
        return candidate == null;
    }
}
