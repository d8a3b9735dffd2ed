package io.pagelab.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.cli.progress.Progress;
import io.pagelab.cli.view.GridView;
import io.pagelab.cli.view.TuningFindings;
import io.pagelab.cli.view.TuningJson;
import io.pagelab.cli.view.TuningView;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Inputs;
import io.pagelab.replay.tune.Journal;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.PoolFile;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.work.Workers;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.tune.Tuner;
import io.pagelab.tune.Tuning;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tune",
        description = "Search a reclaimer's watermarks for a trace, confirm them live, and write pool.properties.",
        footer = "  pagelab tune app.trace.gz --frames 256MiB --reclaim kswapd --out tuned")
final class TuneCommand extends ExperimentCommand {
    private static final double MOST_MINUTES = 24 * 60;

    @Parameters(paramLabel = "TRACE", description = "A file or a generator, as for replay.")
    private String trace = "";

    @Option(
            names = "--aim",
            paramLabel = "NAME",
            order = 10,
            description = "stall for the least stall time, p99, or throughput. Default: ${DEFAULT-VALUE}.")
    private String aim = Aim.STALL.word();

    @Option(
            names = "--extra-faults",
            paramLabel = "PERCENT",
            order = 11,
            converter = VerdictArguments.Share.class,
            description = "How many more faults than the defaults' it may cost. Default: 2.")
    private double extraFaults = 0.02;

    @Option(
            names = "--goal",
            paramLabel = "VALUE",
            order = 12,
            description = "Exit with 1 unless the result reaches this: stall time a second or a p99, as in 500us,"
                    + " or operations a second.")
    private @Nullable String goal;

    @Option(names = "--minutes", paramLabel = "N", order = 13, description = "The time budget. Default: 3.")
    private double minutes = 3;

    @Option(names = "--fresh", order = 14, description = "Start again, even if the folder holds an interrupted search.")
    private boolean fresh;

    @Option(
            names = "--grid",
            order = 15,
            description = "Instead of tuning, compare the search with an exhaustive grid in virtual time.")
    private boolean grid;

    @Mixin
    private TunedPoolArguments pool = new TunedPoolArguments();

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Mixin
    private SparkArguments spark = new SparkArguments();

    @Override
    Optional<Path> defaultFolder() {
        return Optional.of(Path.of("pagelab-tune"));
    }

    @Override
    Answer answer(PrintWriter err) throws IOException {
        if (!(minutes > 0 && minutes <= MOST_MINUTES)) {
            throw new BadInputException("--minutes must be above 0 and at most a day, not " + minutes);
        }
        var budget = Duration.ofMillis((long) Math.ceil(minutes * 60_000));
        var objective = new Objective(Aim.named(aim), extraFaults);
        OptionalDouble wanted = goal == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(objective.aim().parse(goal));
        Function<ObjDoubleConsumer<String>, Workers> cluster = spark.workers(List.of(trace), err);
        try (Plugins _ = plugins.install()) {
            ConfigFile settings = pool.settings();
            PoolFile.checkFolder(outFolder().orElseThrow(), settings);
            WorkloadOptions options = workloadOptions(settings);
            FrameCounts size = pool.size(settings, options);
            Workload workload = Workload.of(trace, options);
            try (Journal journal = Journal.open(outFolder().orElseThrow(), fresh)) {
                List<String> notes = new ArrayList<>();
                Scenario scenario = withProgress(
                        "Reading " + workload.name(),
                        _ -> pool.scenario(
                                workload, size, settings, options, store -> Inputs.steady(store, journal), notes));
                var tuner =
                        new Tuner(Space.of(settings, scenario), scenario, objective, options.seed(), budget, journal);
                Workers workers = withProgress("Tuning", cluster);
                Answer answer =
                        grid ? checkAgainstGrid(tuner, workers, notes) : tune(tuner, workers, budget, wanted, notes);
                openFolder().orElseThrow().write(answer.files());
                journal.finish();
                return answer;
            } catch (CancellationException | RunFailedException stopped) {
                throw new RunFailedException(stopped.getMessage() + "; the same command goes on from here");
            }
        }
    }

    private Answer tune(Tuner tuner, Workers workers, Duration budget, OptionalDouble wanted, List<String> notes) {
        Tuning tuning;
        try (Progress progress =
                Progress.start(err(), List.of(tuner.screeningTime(), budget.minus(tuner.screeningTime())))) {
            Screening screening;
            // Closed first, so that nothing of a cluster runs beside the live pairs.
            try (workers) {
                screening = tuner.screen(workers, during(progress.begin(0, "Tuning"), "screening in virtual time"));
            }
            tuning = tuner.confirm(screening, during(progress.begin(1, "Tuning"), "running live pairs"));
        }
        var findings = new TuningFindings(tuning, wanted);
        Answer answer = answer(
                new TuningView(tuning, findings, notes).document(),
                "tune.json",
                TuningJson.of(tuning, findings, notes));
        Map<String, byte[]> files = new LinkedHashMap<>(answer.files());
        files.put(PoolFile.NAME, findings.poolFile().getBytes(UTF_8));
        return new Answer(
                answer.document(), answer.json(), files, findings.missesGoal() ? ExitCode.FINDING : ExitCode.DONE);
    }

    private Answer checkAgainstGrid(Tuner tuner, Workers workers, List<String> notes) {
        try (workers) {
            var view = new GridView(withProgress(
                    "Tuning", progress -> tuner.checkAgainstGrid(workers, during(progress, "searching the grid"))));
            return answer(view.document(notes), "grid.json", view.fields());
        }
    }

    private static DoubleConsumer during(ObjDoubleConsumer<String> progress, String activity) {
        progress.accept(activity, 0);
        return share -> progress.accept(activity, share);
    }
}
