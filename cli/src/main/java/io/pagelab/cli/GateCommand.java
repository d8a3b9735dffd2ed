package io.pagelab.cli;

import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.cli.progress.Progress;
import io.pagelab.gate.Gate;
import io.pagelab.gate.GateRequest;
import io.pagelab.gate.GateResult;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.ReportFolder;
import io.pagelab.report.sequential.Calibration;
import io.pagelab.report.verdict.format.VerdictJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "gate",
        description = "Run two builds of any JMH suite side by side, and fail if the second is slower.",
        footer = "  pagelab gate --baseline origin/main --candidate HEAD Parser --out gate")
final class GateCommand extends DocumentCommand {
    @Option(
            names = "--baseline",
            paramLabel = "X",
            required = true,
            description = "A JMH jar, a folder of jars, or a git revision.")
    private String baseline = "";

    @Option(names = "--candidate", paramLabel = "Y", description = "The same, for the side that is judged.")
    private @Nullable String candidate;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "The most to spend measuring. Default: 2 for each row, and at least 3.")
    private @Nullable Double minutes;

    @Option(
            names = "--calibrate",
            description = "Run the baseline against itself, and tell the smallest slowdown that shows in that time.")
    private boolean calibrate;

    @Option(
            names = "--profile",
            paramLabel = "EVENT",
            completionCandidates = Choices.ProfileEvents.class,
            description = "Draw a differential flame graph of each regressed row: cpu, alloc or wall. Needs --out.")
    private @Nullable String profileEvent;

    @Mixin
    private VerdictArguments verdicts = new VerdictArguments();

    @Mixin
    private GateArguments arguments = new GateArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException, InterruptedException {
        GateRequest request = request();
        Optional<ReportFolder> folder = openFolder();
        try (Gate gate = Gate.open(request, step -> Pagelab.tell(err, step))) {
            try (Progress progress = Progress.start(err, List.of(gate.budget()))) {
                gate.run(progress.begin(0, "Gate"), files -> {
                    if (folder.isPresent()) {
                        folder.get().write(files);
                    }
                });
            } catch (InterruptedException | ClosedByInterruptException _) {
                // The result says that it was stopped. A standing interrupt would keep it from being written.
                Thread.interrupted();
            } catch (IOException e) {
                Pagelab.tell(err, Causes.describe(e));
            }
            return answerOf(gate.result());
        }
    }

    private GateRequest request() {
        if (candidate == null && !calibrate) {
            throw new BadInputException("give a --candidate, or --calibrate");
        }
        Duration time = minutes == null ? null : Values.minutes(minutes);
        if (profileEvent != null && !AsyncProfiler.EVENTS.contains(profileEvent)) {
            throw new BadInputException(
                    "--profile takes " + String.join(", ", AsyncProfiler.EVENTS) + ", not '" + profileEvent + "'");
        }
        if (profileEvent != null && outFolder().isEmpty()) {
            throw new BadInputException("--profile needs --out, a folder for the flame graphs");
        }
        return new GateRequest(
                baseline,
                calibrate ? null : candidate,
                arguments.recipe(),
                arguments.selection(),
                arguments.forking(),
                verdicts.thresholds(),
                time,
                profileEvent);
    }

    private Answer answerOf(GateResult result) {
        Answer judged = verdicts.answer(result.comparison(), result.files());
        Calibration calibration = result.calibration();
        if (calibration == null) {
            return judged;
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(VerdictJson.fieldsOf(result.comparison()));
        calibration.dullest().ifPresent(row -> fields.put("detectable", row.detectable()));
        fields.put("calibration", calibration);
        return new Answer(calibration.addedTo(judged.document()), fields, judged.files(), judged.exitCode());
    }
}
