package io.pagelab.bench;

import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.fork.Workspace;
import io.pagelab.bench.suite.Keys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.remote.LocalRedis;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A checked request, ready to run. Immutable. */
public final class BenchPlan {
    private static final String REDIS_URL = "redis.url";

    private final Keys keys;
    private final List<ForkJob> round;
    private final int rounds;
    private final @Nullable String profile;
    private final List<String> notes;

    /** A round has one fork of every row. */
    BenchPlan(Keys keys, List<ForkJob> round, int rounds, @Nullable String profile, List<String> notes) {
        this.keys = keys;
        this.round = List.copyOf(round);
        this.rounds = rounds;
        this.profile = profile;
        this.notes = List.copyOf(notes);
    }

    /** What was left out or cut short, and why; one sentence each. The result repeats them. */
    public List<String> notes() {
        return notes;
    }

    public Duration estimatedDuration() {
        return estimate(round, keys).multipliedBy(rounds);
    }

    static Duration estimate(List<ForkJob> jobs, Keys keys) {
        return jobs.stream().map(job -> job.estimatedDuration(keys.pages())).reduce(Duration.ZERO, Duration::plus);
    }

    /**
     * Runs the forks, one at a time. One that fails is named in the result and does not stop the others.
     *
     * @param output the folder for jmh.json and jmh.log, which are brought up to date after every fork, and at the end for the
     *     profiles; null for none
     * @param progress takes what is running now and the share that is done
     * @throws IOException if the output or the temporary folder cannot be written, no JVM starts, or the
     *     profiler cannot run here
     * @throws BadInputException if a row needs a Redis of its own, and none is installed
     * @throws InterruptedException if this thread is interrupted or the JVM is shutting down; no fork is left running
     */
    public BenchResult run(@Nullable Path output, ObjDoubleConsumer<String> progress)
            throws IOException, InterruptedException {
        OutputFolder folder = output == null ? null : new OutputFolder(output);
        Scoreboard scores = new Scoreboard(round);
        List<ForkJob> schedule = schedule();
        List<String> allNotes = new ArrayList<>(notes);
        try (LocalRedis redis = round.stream().anyMatch(BenchPlan::lacksServer) ? LocalRedis.start() : null;
                Workspace workspace = new Workspace(keys)) {
            RowProfiles profiles = profile == null ? null : new RowProfiles(workspace.scratch(), profile);
            for (int done = 0; done < schedule.size(); done++) {
                ForkJob job = schedule.get(done);
                String title = job.description()
                        + (rounds == 1 ? "" : ", fork " + (done / round.size() + 1) + " of " + rounds);
                progress.accept(title, (double) done / schedule.size());
                Duration timeLimit = job.timeLimit(keys.pages());
                ForkJob served = redis != null && lacksServer(job) ? servedBy(redis, job) : job;
                workspace.run(
                        profiles == null ? served : profiles.sampling(served, round.indexOf(job), done),
                        timeLimit,
                        outcome -> {
                            scores.add(job, outcome);
                            if (folder != null) {
                                folder.appendLog(title, outcome);
                                folder.replaceResults(scores.results());
                            }
                        });
            }
            if (profiles != null) {
                profiles.write(scores, round, folder);
                allNotes.addAll(profiles.notes());
            }
        }
        progress.accept("benchmarks finished", 1);
        return scores.summary(allNotes);
    }

    private static boolean lacksServer(ForkJob job) {
        return job.variant().store().equals("redis")
                && !job.variant().tuning().config().keys().contains(REDIS_URL);
    }

    private static ForkJob servedBy(LocalRedis redis, ForkJob job) {
        return new ForkJob(job.benchmark(), job.variant().with(REDIS_URL, redis.url()), job.threads(), job.timing());
    }

    /**
     * Round after round, so that a slow spell of the machine touches one fork of several rows and not all forks of one.
     * Every other round runs backwards, so that a steady drift favours nobody.
     */
    List<ForkJob> schedule() {
        List<ForkJob> schedule = new ArrayList<>();
        for (int number = 0; number < rounds; number++) {
            schedule.addAll(number % 2 == 0 ? round : round.reversed());
        }
        return schedule;
    }
}
