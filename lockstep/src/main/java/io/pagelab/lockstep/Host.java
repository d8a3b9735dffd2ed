package io.pagelab.lockstep;

import io.pagelab.lockstep.Messages.Failed;
import io.pagelab.lockstep.Messages.ListRows;
import io.pagelab.lockstep.Messages.Listing;
import io.pagelab.lockstep.Messages.RunFork;
import io.pagelab.lockstep.Messages.Signal;
import java.io.IOException;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.util.Version;

/**
 * The JMH host of one side. It runs on the user's class path, so the user's own JMH starts each fork with the compiler
 * hints that it always would. It serves the gate until the gate hangs up.
 */
public final class Host {
    private Host() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Mailbox gate = new Mailbox();
        Serializable reply = Signal.HOST_READY;
        while (true) {
            reply = serve(gate.exchange(reply));
        }
    }

    private static Serializable serve(Object request) {
        try {
            if (request instanceof ListRows) {
                return new Listing(Rows.matching((ListRows) request), Version.getPlainVersion());
            }
            new Runner(optionsOf((RunFork) request)).run();
            return Signal.FINISHED;
        } catch (RunnerException | RuntimeException | LinkageError e) {
            return new Failed(describe(e));
        }
    }

    private static Options optionsOf(RunFork fork) {
        Mode mode = Mode.deepValueOf(fork.row.mode);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include("^" + Pattern.quote(fork.row.benchmark) + "$")
                .mode(mode)
                .threads(fork.row.threads)
                .timeUnit(fork.unit)
                .forks(1)
                .warmupForks(0)
                // All flags go in one list. Without one, JMH would hand on this JVM's own.
                .jvmArgsPrepend()
                .jvmArgs(Stream.concat(fork.flags.stream(), fork.row.flags.stream())
                        .toArray(String[]::new))
                .jvmArgsAppend()
                // JMH's limit would count the wait for a turn. The gate has its own.
                .timeout(new TimeValue(1, TimeUnit.DAYS))
                .shouldFailOnError(true)
                .addProfiler(Turns.class);
        if (mode != Mode.SingleShotTime) {
            // How often a single shot has run before is part of what it measures, so it keeps its own counts.
            TimeValue time = TimeValue.microseconds(TimeUnit.MICROSECONDS.convert(fork.iterationTime));
            options.warmupIterations(fork.warmups)
                    .warmupTime(time)
                    .measurementIterations(fork.iterations)
                    .measurementTime(time)
                    // A batch may outlast a short iteration, which JMH would then count as no operation at all.
                    .warmupBatchSize(1)
                    .measurementBatchSize(1);
        }
        fork.row.params.forEach(options::param);
        for (String profiler : fork.profilers) {
            String[] nameAndOptions = profiler.split(":", 2);
            options.addProfiler(nameAndOptions[0], nameAndOptions.length > 1 ? nameAndOptions[1] : "");
        }
        return options.build();
    }

    /** JMH wraps a benchmark's exception twice, the second time as a suppressed one. */
    private static String describe(Throwable failure) {
        if (failure.getClass().getName().startsWith("org.openjdk.jmh.")) {
            Throwable[] suppressed = failure.getSuppressed();
            Throwable inner = suppressed.length > 0 ? suppressed[0] : failure.getCause();
            if (inner != null) {
                return describe(inner);
            }
        }
        return failure.toString();
    }
}
