package io.pagelab.cli;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.ReplayJob;
import io.pagelab.replay.Replay;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.spi.Watermarks;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Count the faults of policies on traces, exactly and repeatably.",
        footer = "  pagelab replay app.trace.gz --policy clock,adaptive,opt --frames 10%%,64MiB")
final class ReplayCommand extends JobCommand {
    @Parameters(
            paramLabel = "TRACE",
            arity = "1..*",
            description = "A file (plain, gzip, xz or zstd), - for standard input, or a generator: zipf, uniform, "
                    + "loop, scan or lognormal, with settings as in zipf:pages=4096,skew=0.9.")
    private List<String> traces = List.of();

    @Option(
            names = "--policy",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.ReplayPolicies.class,
            description = "Any of ${COMPLETION-CANDIDATES}, or a plugin's. Default: all that the reclaimer takes.")
    private @Nullable List<String> policies;

    @Option(
            names = "--frames",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Pool sizes: counts (1000), sizes (64MiB) or shares of the trace's distinct pages (10%%). "
                    + "Default: 2%%,5%%,10%%,25%%,50%%.")
    private @Nullable List<String> frames;

    @Option(
            names = "--reclaim",
            paramLabel = "NAME",
            completionCandidates = Choices.Reclaimers.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: demand.")
    private @Nullable String reclaimer;

    @Option(
            names = "--watermarks",
            paramLabel = "MIN,LOW,HIGH",
            description = "In frames, for kswapd. Default: Linux's formula.")
    private @Nullable Watermarks watermarks;

    @Option(names = "--swappiness", paramLabel = "N", description = "For mglru, from 0 to 200.")
    private @Nullable Integer swappiness;

    @Option(
            names = "--window",
            paramLabel = "N",
            description = "For wsclock: the accesses for which a used page is kept. Default: 0, a plain clock.")
    private @Nullable Long window;

    @Option(
            names = "--store",
            paramLabel = "NAME",
            completionCandidates = Choices.Stores.class,
            description = "Evict to this store, and check every byte that comes back: ${COMPLETION-CANDIDATES}, "
                    + "or a plugin's.")
    private @Nullable String store;

    @Mixin
    private ConfigArguments config = new ConfigArguments();

    @Mixin
    private PagedWorkloadArguments workload = new PagedWorkloadArguments();

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Mixin
    private SparkArguments spark = new SparkArguments();

    @Override
    PluginArguments plugins() {
        return plugins;
    }

    @Override
    List<Job> jobs() {
        ConfigFile file = config.read().requireSwapDirectory(store != null);
        Replay.Builder replay = Replay.builder().traces(traces).config(file).options(workload.options(file));
        if (policies != null) {
            replay.policies(policies);
        }
        if (frames != null) {
            replay.frames(frames);
        }
        if (reclaimer != null) {
            replay.reclaimer(reclaimer);
        }
        if (watermarks != null) {
            replay.watermarks(watermarks);
        }
        if (swappiness != null) {
            replay.swappiness(swappiness);
        }
        if (window != null) {
            replay.window(window);
        }
        if (store != null) {
            replay.store(store);
        }
        return List.of(new ReplayJob(replay.readElsewhere(spark.isGiven()).build(), spark.workers(traces, err())));
    }
}
