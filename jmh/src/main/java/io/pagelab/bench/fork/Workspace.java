package io.pagelab.bench.fork;

import io.pagelab.bench.suite.Keys;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.BenchmarkResult;

/**
 * The temporary folder of a run, and the fork at work in it. One thread runs forks; a shutdown hook may end them at any
 * time. All use of the folder holds this object's monitor, so nothing is created after the hook has removed it.
 */
public final class Workspace implements Closeable {
    private final Path folder;
    private final Keys keys;
    private final Thread shutdownHook = new Thread(this::removeAtShutdown, "benchmark-clean-up");
    private @Nullable Process fork;
    private boolean removed;

    public Workspace(Keys keys) throws IOException {
        this.keys = keys;
        this.folder = Files.createTempDirectory("pagelab-bench-").toAbsolutePath();
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    /**
     * Runs one fork to its end, or kills it at the time limit.
     *
     * @param recorder takes the outcome; a shutdown waits for it, so that it leaves no file half written
     * @throws InterruptedException if this thread is interrupted or the JVM is shutting down
     */
    public void run(ForkJob job, Duration timeLimit, IOConsumer<ForkOutcome> recorder)
            throws IOException, InterruptedException {
        ForkFiles files = new ForkFiles(folder.resolve("fork"));
        Process process = start(job, files);
        boolean ended = process.waitFor(timeLimit.toMillis(), TimeUnit.MILLISECONDS);
        synchronized (this) {
            recorder.accept(collect(job, files, process, ended));
        }
    }

    private synchronized Process start(ForkJob job, ForkFiles files) throws IOException, InterruptedException {
        requireFolder();
        if (Files.notExists(files.keys())) {
            ForkFiles.write(files.keys(), keys);
        }
        Files.createDirectory(files.folder());
        fork = ForkCommand.prepare(job, files).start();
        return fork;
    }

    private ForkOutcome collect(ForkJob job, ForkFiles files, Process process, boolean ended)
            throws IOException, InterruptedException {
        requireFolder();
        endFork();
        Map<Integer, BenchmarkResult> results = new HashMap<>();
        for (int threads : job.threads()) {
            if (Files.exists(files.result(threads))) {
                results.put(threads, ForkFiles.read(files.result(threads), BenchmarkResult.class));
            }
        }
        String log = new String(Files.readAllBytes(files.log()), StandardCharsets.UTF_8);
        String failure = null;
        if (Files.exists(files.failure())) {
            failure = ForkFiles.read(files.failure(), String.class);
        } else if (!ended) {
            failure = "the fork hung and was killed";
        } else if (process.exitValue() != 0 || results.size() < job.threads().size()) {
            failure = "the fork ended with exit code " + process.exitValue() + lastWords(log);
        }
        PathUtils.deleteDirectory(files.folder());
        return new ForkOutcome(results, failure, log);
    }

    /** The head of the JVM's crash report if there is one, or else the last line. */
    private static String lastWords(String log) {
        return log.lines()
                .filter(line -> line.startsWith("#  "))
                .findFirst()
                .or(() -> log.lines().filter(line -> !line.isBlank()).reduce((_, later) -> later))
                .map(line -> " after \"" + line.replaceFirst("^#", "").strip() + "\"")
                .orElse("");
    }

    private void requireFolder() throws InterruptedException {
        if (removed) {
            throw new InterruptedException("the benchmarks were stopped");
        }
    }

    private void endFork() {
        if (fork != null) {
            fork.destroyForcibly().onExit().join();
            fork = null;
        }
    }

    private synchronized void remove() throws IOException {
        if (!removed) {
            removed = true;
            endFork();
            PathUtils.deleteDirectory(folder);
        }
    }

    private void removeAtShutdown() {
        try {
            remove();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (!removed) {
            remove();
            try {
                Runtime.getRuntime().removeShutdownHook(shutdownHook);
            } catch (IllegalStateException _) {
                // The JVM is shutting down, and the hook will find nothing to do.
            }
        }
    }
}
