package io.pagelab.cli;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.Outcome;
import io.pagelab.cli.progress.Progress;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.io.FileUtils;

/** Runs jobs in turn and gathers what they leave. One that fails does not stop the next. For one thread. */
final class Runner {
    private Runner() {}

    /** Adds the jobs' files to {@code results}, and returns how each job ended. */
    static Map<Part, Outcome> runAll(List<Job> jobs, Results results, PrintWriter err) throws InterruptedException {
        Map<Part, Outcome> outcomes = new LinkedHashMap<>();
        try (Progress progress =
                Progress.start(err, jobs.stream().map(Job::estimate).toList())) {
            for (Job job : jobs) {
                outcomes.put(
                        job.part(),
                        attempt(
                                job,
                                results,
                                progress.begin(outcomes.size(), job.part().title())));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        }
        return outcomes;
    }

    private static Outcome attempt(Job job, Results results, ObjDoubleConsumer<String> progress)
            throws InterruptedException {
        try {
            Path scratch = Files.createTempDirectory("pagelab-");
            try {
                Outcome outcome = job.run(scratch, progress);
                collect(job.part(), scratch, results);
                return outcome;
            } finally {
                FileUtils.deleteQuietly(scratch.toFile());
            }
        } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
            // A malformed result file is no bad input here, since the job wrote it.
            if (e instanceof BadInputException bad && Causes.isBadInput(bad)) {
                throw bad;
            }
            return Outcome.failed(Causes.describe(e));
        }
    }

    private static void collect(Part part, Path scratch, Results results) throws IOException {
        Path log = scratch.resolve(part.logName());
        if (Files.exists(log)) {
            results.addLog(part, Files.readAllBytes(log));
        }
        results.add(part, Files.readAllBytes(scratch.resolve(part.fileName())));
        for (int row = 0; row < results.scores().size(); row++) {
            Path stacks = scratch.resolve(Results.stacksFile(row));
            if (Files.exists(stacks)) {
                Path page = scratch.resolve(Results.flameGraphFile(row));
                results.addProfile(row, Files.readAllBytes(stacks), Files.readAllBytes(page));
            }
        }
    }
}
