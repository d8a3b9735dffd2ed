package io.pagelab.cli;

import io.pagelab.bench.BenchRequest;
import io.pagelab.bench.suite.Keys;
import io.pagelab.cli.job.BenchJob;
import io.pagelab.cli.job.Job;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bench",
        description = "Measure throughput with JMH, beside the peers.",
        footer = "  pagelab bench read --threads 1,2 --resident 100,10")
final class BenchCommand extends JobCommand {
    @Parameters(
            paramLabel = "REGEX",
            arity = "0..1",
            description = "Selects among read, write, mixed, scan, pin and copy. Also micro, for the microbenchmarks.")
    private @Nullable String benchmarks;

    @Option(
            names = "--impl",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.Implementations.class,
            description = "Any of pagelab, raw, mmap, caffeine, muninn. Default: all that are installed.")
    private @Nullable List<String> implementations;

    @Option(
            names = "--threads",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Default: powers of two up to twice the cores.")
    private @Nullable List<Integer> threads;

    @Option(
            names = "--resident",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Percentages of the data that fit in memory. Default: 100,50,10.")
    private @Nullable List<Values.Percentage> residentShares;

    @Option(
            names = "--policy",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.PoolPolicies.class,
            description = "Any of ${COMPLETION-CANDIDATES}, or a plugin's. Default: " + PoolKeys.DEFAULT_POLICY
                    + ", or the reclaimer's own, and the plugins'.")
    private @Nullable List<String> policies;

    @Option(
            names = "--reclaim",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.Reclaimers.class,
            description = "Any of ${COMPLETION-CANDIDATES}. Default: kswapd.")
    private @Nullable List<String> reclaimers;

    @Option(
            names = "--store",
            paramLabel = "NAME",
            completionCandidates = Choices.Stores.class,
            description = "Where evicted pages go: ${COMPLETION-CANDIDATES}, or a plugin's. Default: file.")
    private @Nullable String store;

    @Option(names = "--trace", paramLabel = "FILE", description = "A trace or a generator. Default: Zipf.")
    private @Nullable String trace;

    @Option(names = "--data", paramLabel = "SIZE", description = "Instead of a trace: Zipf over this much, up to 4GiB.")
    private Values.@Nullable Size data;

    @Option(
            names = "--profile",
            paramLabel = "EVENT",
            completionCandidates = Choices.ProfileEvents.class,
            description = "Put a flame graph of cpu, alloc or wall beside each row, by default in pagelab-report.")
    private @Nullable String profile;

    @Option(names = "--forks", paramLabel = "N", description = "JVMs for each row. Default: more for fewer rows.")
    private @Nullable Integer forks;

    @Option(names = "--iterations", paramLabel = "N", description = "Measured iterations in each fork.")
    private @Nullable Integer iterations;

    @Option(names = "--warmups", paramLabel = "N", description = "Iterations before those.")
    private @Nullable Integer warmups;

    @Option(names = "--time", paramLabel = "DURATION", description = "Of one iteration, such as 200ms or 1s.")
    private @Nullable Duration time;

    @Mixin
    private ConfigArguments config = new ConfigArguments();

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
        return profile == null ? Optional.empty() : Optional.of(Path.of("pagelab-report"));
    }

    @Override
    List<Job> jobs() {
        if (data != null && trace != null) {
            throw new BadInputException("--data and --trace both choose the workload; give one");
        }
        return List.of(new BenchJob(BenchRequest.detailed()
                .benchmarks(benchmarks)
                .implementations(implementations)
                .threads(threads)
                .residentShares(
                        residentShares == null
                                ? null
                                : residentShares.stream()
                                        .map(Values.Percentage::value)
                                        .toList())
                .policies(policies)
                .reclaimers(reclaimers)
                .config(config.read().requireSwapDirectory(true))
                .store(store)
                .workload(data == null ? trace : Keys.dataSet(data.bytes()))
                .workloadOptions(workload.options())
                .profile(profile)
                .forks(forks)
                .iterations(iterations)
                .warmups(warmups)
                .iterationTime(time)
                .plan()));
    }
}
