package io.pagelab.cli;

import io.pagelab.bench.BenchPlan;
import io.pagelab.bench.BenchRequest;
import io.pagelab.cli.job.BenchJob;
import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.ReplayJob;
import io.pagelab.cli.job.StressJob;
import io.pagelab.replay.Replay;
import io.pagelab.replay.workload.Workload;
import io.pagelab.stress.StressPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Replay, benchmark and stress-test the pool, and write one report, by default to pagelab-report.",
        footer = {"  pagelab run", "  pagelab run --trace app.trace.gz --out report"})
final class RunCommand extends JobCommand {
    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "A trace or a generator, for the replay and the benchmarks. Default: generated workloads.")
    private @Nullable String trace;

    @Mixin
    private WorkloadArguments workload = new WorkloadArguments();

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Override
    PluginArguments plugins() {
        return plugins;
    }

    @Override
    Optional<Path> defaultFolder() {
        return Optional.of(Path.of("pagelab-report"));
    }

    @Override
    List<Job> jobs() throws IOException {
        Replay replay = Replay.builder()
                .traces(List.of(Objects.requireNonNullElse(trace, Workload.DEFAULT)))
                .options(workload.options())
                .build();
        BenchPlan benchmarks = BenchRequest.overview()
                .workload(trace)
                .workloadOptions(workload.options())
                .plan();
        // The replay comes first because it reads the whole trace, so a bad line ends the run before the long parts.
        return List.of(new ReplayJob(replay), new BenchJob(benchmarks), StressJob.of("", StressPlan.DEFAULT_MODE));
    }
}
