package io.pagelab.cli.job;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import io.pagelab.stress.StressPlan;
import io.pagelab.stress.StressResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.ObjDoubleConsumer;

/** Runs JCStress tests. */
public record StressJob(StressPlan plan) implements Job {
    /** An empty {@code regex} selects every test. */
    public static StressJob of(String regex, String mode) throws IOException {
        try {
            return new StressJob(StressPlan.of(regex, mode));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public Part part() {
        return Part.STRESS;
    }

    @Override
    public Duration estimate() {
        return plan.estimatedDuration();
    }

    @Override
    public Outcome run(Path scratch, ObjDoubleConsumer<String> progress) throws IOException, InterruptedException {
        StressResult result = plan.run(progress);
        Files.writeString(scratch.resolve(part().fileName()), Json.write(result) + "\n");
        return new Outcome(
                Json.fieldsOf(result),
                result.sawForbiddenOutcome(),
                result.runFailure().stream().toList(),
                result.caution().stream().toList());
    }
}
