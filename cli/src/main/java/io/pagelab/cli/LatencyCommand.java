package io.pagelab.cli;

import io.pagelab.PagePool;
import io.pagelab.bench.Pairings;
import io.pagelab.cli.view.LatencyView;
import io.pagelab.config.KswapdKeys;
import io.pagelab.config.PoolKeys;
import io.pagelab.latency.HistogramLog;
import io.pagelab.latency.LatencyRequest;
import io.pagelab.latency.LiveResult;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "latency",
        description = "Offer a live pool operations at a rate, and time each from when it was due.",
        footer = "  pagelab latency --rate 20000 --bursts 20ms/100ms --out latency")
final class LatencyCommand extends ExperimentCommand {
    @Option(
            names = "--trace",
            paramLabel = "TRACE",
            description =
                    "A file or a generator, as for replay. Default: Zipf over four times the frames, 30%% writes.")
    private @Nullable String trace;

    @Option(
            names = "--frames",
            paramLabel = "N",
            description = "The pool's size, as in 1000, 64MiB or 10%%. Default: 10%% of a trace's pages, or 64MiB.")
    private @Nullable String frames;

    @Option(
            names = "--reclaim",
            paramLabel = "NAME",
            completionCandidates = Choices.Reclaimers.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: kswapd.")
    private @Nullable String reclaimer;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            completionCandidates = Choices.PoolPolicies.class,
            description = "One of ${COMPLETION-CANDIDATES}, or a plugin's. Default: " + PoolKeys.DEFAULT_POLICY
                    + ", or the reclaimer's own.")
    private @Nullable String policy;

    @Option(
            names = "--watermarks",
            paramLabel = "MIN,LOW,HIGH",
            description = "In frames, for kswapd. Default: Linux's formula.")
    private @Nullable Watermarks watermarks;

    @Option(
            names = "--file-pages",
            paramLabel = "PERCENT",
            converter = VerdictArguments.Share.class,
            description = "The share of the pages that belong to a file; the others are anonymous. Default: 0.")
    private double fileShare;

    @Option(names = "--time", paramLabel = "TIME", description = "For how long operations fall due. Default: 5s.")
    private Duration time = Duration.ofSeconds(5);

    @Mixin
    private LoadArguments load = new LoadArguments();

    @Mixin
    private ConfigArguments config = new ConfigArguments();

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException {
        try (Plugins _ = plugins.install()) {
            ConfigFile settings = settings();
            WorkloadOptions options = workloadOptions(settings);
            LatencyRequest request =
                    new LatencyRequest(trace, frames, fileShare, time, load.pace(), load.threads(), options, settings);
            List<String> notes = new ArrayList<>();
            LiveResult result = withProgress(
                    "Latency",
                    request.estimate(),
                    progress -> request.run(() -> load.store(settings, options.pageSize()), notes::add, progress));

            LatencyView view = new LatencyView(result, settings, notes);
            Answer answer = answer(view.document(), "latency.json", view.fields());
            Map<String, byte[]> files = new LinkedHashMap<>(answer.files());
            outFolder().ifPresent(_ -> files.put(LatencyView.LOG_NAME, HistogramLog.of(result)));
            return new Answer(answer.document(), answer.json(), files, answer.exitCode());
        }
    }

    private ConfigFile settings() {
        ConfigFile settings = load.applyTo(config.read());
        if (reclaimer != null) {
            settings = settings.with(
                    PoolKeys.RECLAIMER.name(), Choices.known("reclaimer", reclaimer, PagePool.reclaimers()));
        }
        if (policy != null) {
            settings = settings.with(PoolKeys.POLICY.name(), Choices.known("policy", policy, PagePool.policies()));
        } else if (reclaimer != null && settings.find(PoolKeys.POLICY).isEmpty()) {
            String own = Pairings.ownPolicy(reclaimer).orElse(null);
            settings = own == null ? settings : settings.with(PoolKeys.POLICY.name(), own);
        }
        if (watermarks == null) {
            return settings;
        }
        if (settings.find(PoolKeys.RECLAIMER)
                .filter(name -> !name.equals("kswapd"))
                .isPresent()) {
            throw new BadInputException("--watermarks is for kswapd; set another reclaimer's levels with --config");
        }
        return settings.with(KswapdKeys.MIN.name(), String.valueOf(watermarks.min()))
                .with(KswapdKeys.LOW.name(), String.valueOf(watermarks.low()))
                .with(KswapdKeys.HIGH.name(), String.valueOf(watermarks.high()));
    }
}
