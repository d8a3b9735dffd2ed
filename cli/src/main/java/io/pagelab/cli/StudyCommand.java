package io.pagelab.cli;

import io.pagelab.cli.view.StudyView;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.study.LiveOptions;
import io.pagelab.replay.study.Studies;
import io.pagelab.replay.study.StudyRequest;
import io.pagelab.replay.study.StudyResult;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "study",
        description = "Run one named experiment, and chart it.",
        footer = {"  pagelab study --list", "  pagelab study belady --trace app.trace.gz --out belady"})
final class StudyCommand extends ExperimentCommand {
    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            completionCandidates = Choices.StudyNames.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable String name;

    @Option(names = "--list", description = "List the studies, and which of the options below each takes.")
    private boolean list;

    @Option(
            names = "--trace",
            paramLabel = "TRACE",
            description = "A file or a generator, in place of the study's own workload.")
    private @Nullable String trace;

    @Option(
            names = "--policy",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.ReplayPolicies.class,
            description = "Any of ${COMPLETION-CANDIDATES}, or a plugin's.")
    private List<String> policies = List.of();

    @Option(
            names = "--frames",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Pool sizes, as in 1000,64MiB,10%%.")
    private List<String> frames = List.of();

    @Option(
            names = "--effort",
            paramLabel = "N",
            description = "How many million accesses a search may replay for each policy.")
    private @Nullable Integer effort;

    @Option(names = "--rate", paramLabel = "N", description = "How many operations a second a live study offers.")
    private @Nullable Integer rate;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "How long a live study measures each of its pools, as in 10s.")
    private @Nullable Duration time;

    @Mixin
    private ConfigArguments settings = new ConfigArguments();

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException {
        if (list == (name != null)) {
            throw new BadInputException("give either --list or one study: " + String.join(", ", Studies.names()));
        }
        try (Plugins _ = plugins.install()) {
            return name == null ? listing() : run(name);
        }
    }

    private Answer listing() {
        List<Studies.Description> studies =
                Studies.names().stream().map(Studies::describe).toList();
        return answer(StudyView.listing(studies), "studies.json", Map.of("studies", studies));
    }

    private Answer run(String study) {
        ConfigFile config = settings.read().requireSwapDirectory(true);
        WorkloadOptions options = workloadOptions(config);
        FrameCounts sizes = FrameCounts.parse(frames, options.pageSize());
        LiveOptions live = new LiveOptions(config, rate, time);
        StudyResult result = withProgress(
                "Study",
                progress ->
                        Studies.run(study, new StudyRequest(trace, policies, sizes, effort, live, options, progress)));
        StudyView view = new StudyView(Studies.describe(study), options.seed(), result);
        return answer(view.document(), "study.json", view.fields());
    }
}
