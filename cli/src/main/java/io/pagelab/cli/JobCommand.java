package io.pagelab.cli;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.Outcome;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.ReportFolder;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Machine;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import io.pagelab.report.result.RunRecord;
import io.pagelab.report.result.RunRecord.PartRecord;
import io.pagelab.report.text.PlainText;
import io.pagelab.report.view.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that runs jobs, prints their results and writes a report. */
@Command(sortOptions = false, sortSynopsis = false, footerHeading = "%nExample:%n")
abstract class JobCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            order = 90,
            description = "Write index.html and the result files here.")
    private @Nullable Path out;

    @Option(names = "--json", order = 91, description = "Print one JSON object instead of tables.")
    private boolean json;

    /** Checks the arguments, and does no long work. */
    abstract List<Job> jobs() throws IOException;

    /** Where the report goes without {@code --out}. */
    Optional<Path> defaultFolder() {
        return Optional.empty();
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        Instant started = Instant.now();
        List<Job> jobs = jobs();
        Optional<ReportFolder> folder =
                Optional.ofNullable(out).or(this::defaultFolder).map(JobCommand::open);
        CommandLine command = spec.commandLine();

        Results results = new Results();
        Map<Part, Outcome> outcomes = Runner.runAll(jobs, results, command.getErr());
        Report report = new Report(runRecord(started, outcomes), results);

        // Printed first, so that a full disk does not cost the results.
        command.getOut().print(json ? Json.write(summary(outcomes)) + "\n" : PlainText.render(report));
        command.getOut().flush();
        outcomes.forEach((part, outcome) -> outcome.failures()
                .forEach(failure -> Pagelab.tell(command.getErr(), part.title() + " failed: " + failure)));
        if (folder.isPresent() && !write(report, folder.get(), command.getErr())) {
            return ExitCode.FAILED;
        }
        if (outcomes.values().stream().anyMatch(Outcome::hasFinding)) {
            return ExitCode.FINDING;
        }
        return outcomes.values().stream().allMatch(outcome -> outcome.failures().isEmpty())
                ? ExitCode.DONE
                : ExitCode.FAILED;
    }

    private static ReportFolder open(Path folder) {
        try {
            return ReportFolder.open(folder);
        } catch (IOException e) {
            throw new BadInputException("cannot write a report to " + folder + ": " + Causes.describe(e), e);
        }
    }

    private static boolean write(Report report, ReportFolder folder, PrintWriter err) {
        try {
            folder.write(report);
            Pagelab.tell(err, "wrote " + folder.page());
            return true;
        } catch (IOException e) {
            Pagelab.tell(err, "cannot write " + folder.page() + " and its result files: " + Causes.describe(e));
            return false;
        }
    }

    private RunRecord runRecord(Instant started, Map<Part, Outcome> outcomes) {
        List<String> arguments = spec.root().commandLine().getParseResult().originalArgs();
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
