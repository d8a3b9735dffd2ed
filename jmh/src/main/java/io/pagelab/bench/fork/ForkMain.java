package io.pagelab.bench.fork;

import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.suite.FaultProfiler;
import io.pagelab.bench.suite.Fixture;
import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.PageAccess;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.CompilerProfiler;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the {@link ForkJob} in its working directory. JMH runs embedded, since this JVM is already the fork. */
final class ForkMain {
    /** What JMH may throw on one thread because another has failed. */
    private static final String FOLLOW_ON_FAILURE = "More threads than expected";

    private ForkMain() {}

    /** The arguments are the jars of plugins. */
    static void main(String[] jars) throws IOException {
        Thread.ofPlatform().name("parent-watch").daemon().start(ForkMain::haltWithParent);
        ForkFiles files = new ForkFiles(Path.of("").toAbsolutePath());
        try (Plugins _ = Plugins.install(Stream.of(jars).map(Path::of).toList())) {
            run(files);
        } catch (IOException | RunnerException | RuntimeException | Error e) {
            e.printStackTrace(System.out);
            ForkFiles.write(files.failure(), describe(e));
            System.exit(1);
        }
        System.exit(0);
    }

    private static void run(ForkFiles files) throws IOException, RunnerException {
        ForkJob job = ForkFiles.read(files.job(), ForkJob.class);
        Keys keys = ForkFiles.read(files.keys(), Keys.class);
        try (Fixture fixture = Fixture.acquire(job.variant(), () -> keys)) {
            Timing priming = job.timing().priming();
            if (priming.iterations() > 0) {
                trial(options(job, 1, priming).verbosity(VerboseMode.SILENT));
            }
            for (int threads : job.threads()) {
                BenchmarkResult result = trial(options(job, threads, job.timing()));
                fixture.check();
                ForkFiles.write(files.result(threads), result);
            }
        }
    }

    private static BenchmarkResult trial(ChainedOptionsBuilder options) throws RunnerException {
        return new Runner(options.build())
                .runSingle()
                .getBenchmarkResults()
                .iterator()
                .next();
    }

    private static ChainedOptionsBuilder options(ForkJob job, int threads, Timing timing) {
        TimeValue time = TimeValue.milliseconds(timing.iterationTime().toMillis());
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(PageAccess.class.getName() + "." + job.benchmark()) + "$")
                .forks(0)
                .threads(threads)
                .warmupIterations(timing.warmups())
                .warmupTime(time)
                .measurementIterations(timing.iterations())
                .measurementTime(time)
                .shouldFailOnError(true);
        job.variant().asParameters().forEach(options::param);
        if (Implementation.named(job.variant().impl()).orElseThrow().limitsMemory()) {
            options.addProfiler(FaultProfiler.class);
        }
        // Profilers nest in this order, so that the last does not count what the others allocate.
        return options.addProfiler(CompilerProfiler.class).addProfiler(GCProfiler.class);
    }

    /** The parent writes nothing to this pipe, which ends when the parent does, however it dies. */
    private static void haltWithParent() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            e.printStackTrace(System.out);
        }
        Runtime.getRuntime().halt(1);
    }

    /** JMH hands on a benchmark's exception as a suppressed one of its own. */
    private static String describe(Throwable failure) {
        Throwable jmhFailure = failure instanceof RunnerException ? failure.getCause() : null;
        if (jmhFailure != null && jmhFailure.getSuppressed().length > 0) {
            Throwable[] ofThreads = jmhFailure.getSuppressed();
            return describe(Stream.of(ofThreads)
                    .filter(thrown -> !FOLLOW_ON_FAILURE.equals(thrown.getMessage()))
                    .findFirst()
                    .orElse(ofThreads[0]));
        }
        String message = failure.getMessage();
        return failure instanceof IllegalStateException && message != null ? message : failure.toString();
    }
}
