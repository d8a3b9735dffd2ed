package io.pagelab.cli;

import io.pagelab.cli.progress.Progress;
import io.pagelab.cli.view.HuntView;
import io.pagelab.cli.view.SeededView;
import io.pagelab.hunt.HuntPlan;
import io.pagelab.hunt.HuntRequest;
import io.pagelab.hunt.HuntResult;
import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.seed.SeededPlan;
import io.pagelab.hunt.seed.SeededResult;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Document;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "hunt",
        description = "Hunt for concurrency bugs by every method, or prove that the hunt finds them.",
        footer = {"  pagelab hunt --minutes 5 --out hunt", "  pagelab hunt --seeded mistakes"})
final class HuntCommand extends DocumentCommand {
    /** A fresh seed is short enough to type. */
    private static final long FRESH_SEEDS = 1_000_000;

    @Parameters(
            paramLabel = "REGEX",
            arity = "0..1",
            description = "Selects checks by name, in any case. A whole name selects only that check. Default: all.")
    private String regex = "";

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "The time to spend, which may leave checks out. Default: enough to run each once.")
    private @Nullable Double minutes;

    @Option(
            names = "--method",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.HuntMethods.class,
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<String> methods = List.of();

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "Decides every random choice. Default: a fresh one, but 1 with --seeded.")
    private @Nullable Long seed;

    @Option(
            names = "--option",
            paramLabel = "K=V",
            description = "Narrows the checks of one method, as in a finding's command. May be repeated.")
    private Map<String, String> options = new LinkedHashMap<>();

    @Option(
            names = "--seeded",
            paramLabel = "ID",
            arity = "0..1",
            fallbackValue = "",
            description = "Put known faults into a copy of the pool, and show which checks catch each. Takes a list of"
                    + " ids, names, classes, mistakes, fences or cas. Default: all.")
    private @Nullable String seeded;

    @Option(names = "--list", description = "List the selected checks or faults, and run nothing.")
    private boolean list;

    @Mixin
    private PluginArguments plugins = new PluginArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException {
        try (Plugins _ = plugins.install()) {
            return seeded == null ? hunt() : prove(seeded);
        } catch (BadOption e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private Answer hunt() throws IOException {
        Duration time = minutes == null ? null : Values.minutes(minutes);
        long chosen = seed == null ? ThreadLocalRandom.current().nextLong(1, FRESH_SEEDS) : seed;
        HuntPlan plan = HuntPlan.of(new HuntRequest(regex, methods, time, chosen, options));
        if (list) {
            return listing("checks", "name", plan.checks());
        }
        HuntResult result;
        try (Progress progress = Progress.start(err(), List.of(plan.estimatedDuration()))) {
            result = plan.run(progress.begin(0, "Hunt"));
        }
        return answer(new HuntView(result).document(), "hunt.json", result, result.violations(), result.runFailure());
    }

    private Answer prove(String selection) throws IOException {
        if (!regex.isEmpty()
                || minutes != null
                || !methods.isEmpty()
                || !options.isEmpty()
                || !Plugins.jars().isEmpty()) {
            throw new BadInputException(
                    "--seeded chooses its own checks and times: it takes no REGEX, --minutes, --method, --option or --plugin");
        }
        SeededPlan plan = select(selection);
        if (list) {
            return listing("faults", "id", plan.ids());
        }
        SeededResult result;
        try (Progress progress = Progress.start(err(), List.of(plan.estimatedDuration()))) {
            result = plan.run(seed == null ? 1 : seed, progress.begin(0, "Seeded"));
        }
        var view = new SeededView(result);
        return answer(view.document(), "seeded.json", view.fields(), result.missed(), result.runFailure());
    }

    private static SeededPlan select(String selection) throws IOException {
        try {
            return SeededPlan.of(selection);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private Answer listing(String things, String key, List<String> names) {
        Object json =
                Map.of(things, names.stream().map(name -> Map.of(key, name)).toList());
        return answer(HuntView.listing(things, key, names), things + ".json", json, 0, Optional.empty());
    }

    private Answer answer(Document document, String file, Object json, int findings, Optional<String> failure) {
        failure.ifPresent(cause -> Pagelab.tell(err(), cause));
        int exitCode = findings > 0 ? ExitCode.FINDING : failure.isPresent() ? ExitCode.FAILED : ExitCode.DONE;
        return new Answer(
                document, json, Map.of(file, (Json.write(json) + "\n").getBytes(StandardCharsets.UTF_8)), exitCode);
    }
}
