package io.pagelab.cli.job;

import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayFailure;
import io.pagelab.replay.ReplayOutcome;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** Counts faults. */
public record ReplayJob(Replay replay) implements Job {
    private static final int FORMAT_VERSION = 1;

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
        ReplayOutcome outcome = replay.run(progress);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", FORMAT_VERSION);
        fields.put("results", outcome.results());
        Files.writeString(scratch.resolve(part().fileName()), Json.write(fields) + "\n");
        List<String> failures =
                outcome.failures().stream().map(ReplayFailure::describe).toList();
        List<String> notes =
                Stream.concat(replay.notes().stream(), outcome.notes().stream()).toList();
        return new Outcome(fields, false, failures, notes);
    }
}
