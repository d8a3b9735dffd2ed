package io.pagelab.bench.fork;

import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.bench.suite.FaultProfiler;
import io.pagelab.bench.suite.Fixture;
import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.LatencyProfiler;
import io.pagelab.bench.suite.OpenLoop;
import io.pagelab.replay.child.ObjectFiles;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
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
        Thread watch = Thread.ofPlatform().name("parent-watch").daemon().start(ForkMain::haltWithParent);
        ForkFiles files = new ForkFiles(Path.of("").toAbsolutePath());
        int exitCode = 0;
        try (Plugins _ = Plugins.install(Stream.of(jars).map(Path::of).toList())) {
            run(files);
        } catch (IOException | RunnerException | RuntimeException | Error e) {
            e.printStackTrace(System.out);
            ObjectFiles.write(files.failure(), describe(e));
            exitCode = 1;
        }
        // HotSpot puts off its exit by 300 ms for a thread in a system call.
        watch.interrupt();
        System.exit(exitCode);
    }

    private static void run(ForkFiles files) throws IOException, RunnerException {
        ForkJob job = ObjectFiles.read(files.job(), ForkJob.class);
        if (job.isMicro()) {
            measure(job, files, IORunnable.noop());
            return;
        }
        Keys keys = ObjectFiles.read(files.keys(), Keys.class);
        try (Fixture fixture = Fixture.acquire(job.variant(), () -> keys, keys.isLarge() ? files.sharedData() : null)) {
            measure(job, files, fixture::check);
        }
    }

    private static void measure(ForkJob job, ForkFiles files, IORunnable check) throws IOException, RunnerException {
        boolean takesTurns = Files.exists(files.takesTurns());
        Timing priming = job.timing().priming();
        if (priming.iterations() > 0) {
            trial(options(job, 1, priming, takesTurns, null).verbosity(VerboseMode.SILENT));
        }
        for (int threads : job.threads()) {
            BenchmarkResult result = trial(options(
                    job, threads, job.timing(), takesTurns, job.profilers().get(threads)));
            check.run();
            ObjectFiles.write(files.result(threads), result);
        }
    }

    private static BenchmarkResult trial(ChainedOptionsBuilder options) throws RunnerException {
        return new Runner(options.build())
                .runSingle()
                .getBenchmarkResults()
                .iterator()
                .next();
    }

    private static ChainedOptionsBuilder options(
            ForkJob job, int threads, Timing timing, boolean takesTurns, @Nullable String profiler) {
        TimeValue time = TimeValue.milliseconds(timing.iterationTime().toMillis());
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(Benchmarks.fullName(job.benchmark())) + "$")
                .forks(0)
                .threads(threads)
                .warmupIterations(timing.warmups())
                .warmupTime(time)
                .measurementIterations(timing.iterations())
                .measurementTime(time)
                .shouldFailOnError(true);
        job.variant().asParameters().forEach(options::param);
        if (takesTurns) {
            options.addProfiler(Turns.class);
        }
        if (profiler != null) {
            String[] nameAndOptions = profiler.split(":", 2);
            options.addProfiler(nameAndOptions[0], nameAndOptions[1]);
        }
        if (!job.rates().isEmpty()) {
            options.param(OpenLoop.RATE, String.valueOf(job.rates().get(threads)))
                    .addProfiler(LatencyProfiler.class);
        }
        if (!job.isMicro()
                && Implementation.named(job.variant().impl()).orElseThrow().limitsMemory()) {
            options.addProfiler(FaultProfiler.class);
        }
        // Profilers nest in this order, so that the last does not count what the others allocate.
        return options.addProfiler(CompilerProfiler.class).addProfiler(GCProfiler.class);
    }

    private static void haltWithParent() {
        try {
            Turns.listen();
        } catch (ClosedByInterruptException _) {
            return;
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
