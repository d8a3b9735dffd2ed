package io.pagelab.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.bench.profile.DifferentialFlameGraph;
import io.pagelab.gate.fork.Deadline;
import io.pagelab.gate.fork.Pace;
import io.pagelab.gate.fork.Role;
import io.pagelab.lockstep.Messages.RunFork;
import io.pagelab.report.verdict.Comparison.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** The differential flame graphs of regressed rows. One that cannot be made is a warning. For one thread. */
final class Profiles {
    /** In one piece for each side, because the profiler would also sample a fork that waits for its turn. */
    private static final Duration SAMPLING = Duration.ofSeconds(3);

    private final List<Profile> links = new ArrayList<>();
    private final Map<String, byte[]> files = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    /** Runs one more pair of {@code row}, which is number {@code place} of the suite, under the profiler. */
    void take(RowRun row, int place, AsyncProfiler profiler, Stage stage, Path scratch) throws InterruptedException {
        String label = row.key().shortLabel();
        try {
            Path stacks = Files.createTempDirectory(scratch, "stacks");
            Pace pace = new Pace(1, 1, SAMPLING);
            Function<Role, RunFork> orders = role -> row.order(
                    role, pace, stage.flagsOf(role), List.of(profiler.jmhProfilerOption(stacks.resolve(role.word()))));
            stage.duet().run(orders, Deadline.never());
            DifferentialFlameGraph graph = DifferentialFlameGraph.render(
                    label + ", " + profiler.event(),
                    profiler.read(stacks.resolve(Role.BASELINE.word())),
                    profiler.read(stacks.resolve(Role.CANDIDATE.word())));
            String fileName = "profile-" + place + ".html";
            files.put(fileName, graph.html().getBytes(UTF_8));
            links.add(new Profile(
                    graph.grown().isEmpty()
                            ? label
                            : label + ". Grew most: " + graph.grown().getFirst().text(),
                    fileName));
            profiler.note().filter(note -> !warnings.contains(note)).ifPresent(warnings::add);
        } catch (IOException | TimeoutException e) {
            warnings.add("There is no profile of " + label + ": " + e.getMessage() + ".");
        }
    }

    List<Profile> links() {
        return List.copyOf(links);
    }

    Map<String, byte[]> files() {
        return Map.copyOf(files);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }
}
