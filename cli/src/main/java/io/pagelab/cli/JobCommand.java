package io.pagelab.cli;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.Outcome;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.report.ReportFolder;
import io.pagelab.report.result.Machine;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import io.pagelab.report.result.RunRecord;
import io.pagelab.report.result.RunRecord.PartRecord;
import io.pagelab.report.text.PlainText;
import io.pagelab.report.view.Report;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A command that runs jobs, prints their results and writes a report. */
abstract class JobCommand extends ReportingCommand {
    /** Checks the arguments, and does no long work. */
    abstract List<Job> jobs() throws IOException;

    /** The jars whose policies and stores the jobs may name. */
    PluginArguments plugins() {
        return new PluginArguments();
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        try (Plugins _ = plugins().install()) {
            return runJobs();
        }
    }

    private int runJobs() throws IOException, InterruptedException {
        Instant started = Instant.now();
        List<Job> jobs = jobs();
        Optional<ReportFolder> folder = openFolder();

        Results results = new Results();
        Map<Part, Outcome> outcomes = Runner.runAll(jobs, results, err());
        Report report = new Report(runRecord(started, outcomes), results);

        print(() -> summary(outcomes), () -> PlainText.render(report));
        outcomes.forEach((part, outcome) ->
                outcome.failures().forEach(failure -> Pagelab.tell(err(), part.title() + " failed: " + failure)));
        if (folder.isPresent() && !write(folder.get(), reports -> reports.write(report))) {
            return ExitCode.FAILED;
        }
        if (outcomes.values().stream().anyMatch(Outcome::hasFinding)) {
            return ExitCode.FINDING;
        }
        if (outcomes.values().stream()
                .flatMap(outcome -> outcome.refusals().stream())
                .anyMatch(Causes::isBadInput)) {
            return ExitCode.BAD_INPUT;
        }
        return outcomes.values().stream().allMatch(outcome -> outcome.failures().isEmpty())
                ? ExitCode.DONE
                : ExitCode.FAILED;
    }

    private RunRecord runRecord(Instant started, Map<Part, Outcome> outcomes) {
        List<String> arguments = spec().root().commandLine().getParseResult().originalArgs();
        return new RunRecord(
                Pagelab.version(),
                "pagelab " + String.join(" ", arguments),
                started.truncatedTo(ChronoUnit.SECONDS).toString(),
                Duration.between(started, Instant.now()).toSeconds(),
                Machine.current(),
                outcomes.entrySet().stream()
                        .map(part -> new PartRecord(
                                part.getKey(),
                                part.getValue().failures(),
                                part.getValue().notes()))
                        .toList());
    }

    /** The fields of a single job, or an object for each of several. */
    private static Object summary(Map<Part, Outcome> outcomes) {
        Map<String, Object> parts = new LinkedHashMap<>();
        outcomes.forEach((part, outcome) -> {
            Map<String, Object> fields = new LinkedHashMap<>(outcome.fields());
            fields.put("failures", outcome.failures());
            fields.put("notes", outcome.notes());
            parts.put(part.name().toLowerCase(Locale.ROOT), fields);
        });
        return parts.size() == 1 ? parts.values().iterator().next() : parts;
    }
}
