package io.pagelab.cli;

import io.pagelab.cli.view.CorrelationView;
import io.pagelab.correlate.Correlator;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "correlate",
        description = "Measure how well virtual time, in which tune screens, ranks settings against live runs.",
        footer = "  pagelab correlate app.trace.gz --frames 10%% --store-latency 20us,100us")
final class CorrelateCommand extends ExperimentCommand {
    @Parameters(paramLabel = "TRACE", description = "A file or a generator, as for replay.")
    private String trace = "";

    @Mixin
    private TunedPoolArguments pool = new TunedPoolArguments();

    @Option(
            names = "--settings",
            paramLabel = "N",
            order = 10,
            description = "How many to run, the defaults included. Default: ${DEFAULT-VALUE}.")
    private int count = 24;

    @Option(names = "--time", paramLabel = "TIME", order = 11, description = "The length of each run. Default: 1s.")
    private Duration time = Duration.ofSeconds(1);

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException {
        try (Plugins _ = plugins.install()) {
            ConfigFile settings = pool.settings();
            WorkloadOptions options = workloadOptions(settings);
            var correlator = new Correlator(count, time, options.seed());
            FrameCounts size = pool.size(settings, options);
            Workload workload = Workload.of(trace, options);
            CorrelationView view = withProgress("Correlation", correlator.estimate(), progress -> {
                List<String> notes = new ArrayList<>();
                Scenario scenario = pool.scenario(workload, size, settings, options, store -> store, notes);
                return new CorrelationView(
                        correlator.run(Space.of(settings, scenario), scenario, progress), options.seed(), notes);
            });
            return answer(view.document(), "correlation.json", view.fields());
        }
    }
}
