package io.pagelab.cli.job;

import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayFailure;
import io.pagelab.replay.ReplayOutcome;
import io.pagelab.replay.work.Workers;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/**
 * Counts faults.
 *
 * @param workers opens them, and tells its argument of a wait
 */
public record ReplayJob(Replay replay, Function<ObjDoubleConsumer<String>, Workers> workers) implements Job {
    private static final int FORMAT_VERSION = 1;

    /** On this machine. */
    public ReplayJob(Replay replay) {
        this(replay, _ -> Workers.local());
    }

    @Override
    public Part part() {
        return Part.REPLAY;
    }

    /** A first guess: the length of a trace is known only once it is read. */
    @Override
    public Duration estimate() {
        return Duration.ofSeconds(10);
    }

    @Override
    public Outcome run(Path scratch, ObjDoubleConsumer<String> progress) throws IOException {
        ReplayOutcome outcome;
        try (Workers open = workers.apply(progress)) {
            outcome = replay.run(open, progress);
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", FORMAT_VERSION);
        fields.put("results", outcome.results());
        Files.writeString(scratch.resolve(part().fileName()), Json.write(fields) + "\n");
        List<String> failures = Stream.concat(
                        outcome.refusals().stream().map(refusal -> String.valueOf(refusal.getMessage())),
                        outcome.failures().stream().map(ReplayFailure::describe))
                .toList();
        List<String> notes =
                Stream.concat(replay.notes().stream(), outcome.notes().stream()).toList();
        return new Outcome(fields, false, failures, notes, outcome.refusals());
    }
}
