package io.pagelab.stress;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** A checked choice of tests and a mode, ready to run. Immutable. */
public final class StressPlan {
    public static final String DEFAULT_MODE = "quick";

    static final int ACTORS = 2;

    /** JCStress counts the CPUs and tries out JVM flags first. */
    private static final Duration PROBING = Duration.ofSeconds(4);

    private final Suite suite;
    private final Mode mode;
    private final int cpus;

    StressPlan(Suite suite, Mode mode, int cpus) {
        this.suite = suite;
        this.mode = mode;
        this.cpus = cpus;
    }

    /**
     * Checks what the user asked for.
     *
     * @param regex is searched for in the tests' names, in any case; an empty one selects all
     * @throws IllegalArgumentException if the mode is unknown or the regex is not valid
     * @throws StressFailure if no test matches, or the build has no list of tests
     */
    public static StressPlan of(String regex, String mode) throws IOException {
        Mode known = Mode.named(mode);
        return new StressPlan(
                Suite.of(StressPlan.class).select(regex),
                known,
                Runtime.getRuntime().availableProcessors());
    }

    /** From the shortest to the longest. */
    public static List<String> modes() {
        return Mode.names();
    }

    public Duration estimatedDuration() {
        int atOnce = cpus / ACTORS;
        int waves = atOnce == 0 ? 0 : Math.ceilDiv(suite.tests().size() * mode.forksPerTest(), atOnce);
        return mode.forkDuration().multipliedBy(waves).plus(PROBING);
    }

    /**
     * Runs the tests. One that fails, hangs or crashes does not stop the others. However this ends, it leaves no
     * process and no file.
     *
     * @param progress takes what is running now and the share that is done, on the calling thread
     * @throws StressFailure if JCStress does not start
     * @throws IOException if the temporary folder cannot be written, or no JVM starts
     * @throws InterruptedException if this thread is interrupted or the JVM is shutting down
     */
    public StressResult run(ObjDoubleConsumer<String> progress) throws IOException, InterruptedException {
        progress.accept("starting JCStress", 0);
        List<Verdict> verdicts = HostProcess.run(new Job(suite.tests(), mode, cpus), List.of(suite.root()), now -> {
            progress.accept(now.running(), (double) now.forksDone() / now.forks());
            return true;
        });
        progress.accept("stress tests finished", 1);
        return StressResult.of(mode.name(), verdicts);
    }
}
