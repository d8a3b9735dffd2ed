package io.pagelab.cli;

import io.pagelab.PagePool;
import io.pagelab.bench.Pairings;
import io.pagelab.config.PoolKeys;
import io.pagelab.latency.LiveRun;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Pace;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which pool is tuned, and under what load. */
final class TunedPoolArguments {
    @Option(
            names = "--frames",
            paramLabel = "N",
            order = 1,
            description =
                    "The pool's size, as in 1000, 64MiB or 10%% of the trace's pages. Needed unless --config has it.")
    private @Nullable String frames;

    @Option(
            names = "--reclaim",
            paramLabel = "NAME",
            order = 2,
            completionCandidates = Choices.TunableReclaimers.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: kswapd.")
    private @Nullable String reclaimer;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            order = 3,
            completionCandidates = Choices.PoolPolicies.class,
            description = "One of ${COMPLETION-CANDIDATES}, or a plugin's. Default: " + PoolKeys.DEFAULT_POLICY
                    + ", or the reclaimer's own.")
    private @Nullable String policy;

    @Option(
            names = "--file-pages",
            paramLabel = "PERCENT",
            order = 4,
            converter = VerdictArguments.Share.class,
            description = "The share of the trace's pages that belong to a file. The others are anonymous, and mglru's"
                    + " swappiness weighs the two. Default: 0.")
    private double fileShare;

    @Mixin
    private LoadArguments load = new LoadArguments();

    @Mixin
    private ConfigArguments config = new ConfigArguments();

    /** They name the reclaimer and the policy. Call it once the plugins are installed. */
    ConfigFile settings() {
        ConfigFile file = load.applyTo(config.read());
        String tuned =
                reclaimer != null ? reclaimer : file.find(PoolKeys.RECLAIMER).orElse("kswapd");
        Space.requireTunable(tuned);
        // As in latency: a file that names only the reclaimer gets the policy that the library would give it.
        String victims = Optional.ofNullable(policy)
                .map(name -> Choices.known("policy", name, PagePool.policies()))
                .or(() -> file.find(PoolKeys.POLICY))
                .or(() -> Optional.ofNullable(reclaimer).flatMap(Pairings::ownPolicy))
                .orElse(PoolKeys.DEFAULT_POLICY);
        return file.with(PoolKeys.RECLAIMER.name(), tuned).with(PoolKeys.POLICY.name(), victims);
    }

    FrameCounts size(ConfigFile settings, WorkloadOptions options) {
        return Optional.ofNullable(frames)
                .or(() -> settings.find(PoolKeys.FRAMES).map(String::valueOf))
                .or(() -> settings.find(PoolKeys.MEMORY).map(bytes -> bytes + "B"))
                .map(word -> FrameCounts.parse(List.of(word), options.pageSize()))
                .orElseThrow(() -> new BadInputException("give the size of the pool, as in --frames 64MiB"));
    }

    /** {@code steady} may put an earlier measurement in the place of the store's. {@code notes} gets each default. */
    Scenario scenario(
            Workload workload,
            FrameCounts size,
            ConfigFile settings,
            WorkloadOptions options,
            UnaryOperator<StoreProfile> steady,
            List<String> notes) {
        LiveRun.checkPageSize(options.pageSize());
        Pace pace = load.pace();
        Excerpt excerpt = Excerpt.of(workload, Excerpt.MOST_ACCESSES, pace.times());
        Arrivals arrivals = pace.of(excerpt, Pace.BURSTS, notes::add);
        long count = size.of(excerpt.pages()).getFirst();
        StoreProfile store = load.store(settings, options.pageSize());
        return Scenario.of(excerpt, arrivals, count, options.pageSize(), load.threads(), steady.apply(store))
                .withFileShare(fileShare);
    }
}
