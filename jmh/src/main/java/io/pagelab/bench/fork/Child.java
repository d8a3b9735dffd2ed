package io.pagelab.bench.fork;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.replay.child.ObjectFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.file.PathUtils;
import org.openjdk.jmh.results.BenchmarkResult;

/** A running fork as its parent sees it. One thread drives it; any may {@link #kill} it. */
final class Child {
    private final ForkJob job;
    private final ForkFiles files;
    private final Process process;

    /** A permit for each time that the fork waits for its turn, and one at its end. */
    private final Semaphore stops = new Semaphore(0);

    private final ByteArrayOutputStream errors = new ByteArrayOutputStream();
    private volatile boolean ended;
    private boolean hung;

    Child(ForkJob job, ForkFiles files, int pages, boolean takesTurns) throws IOException {
        this.job = job;
        this.files = files;
        Files.createDirectory(files.folder());
        if (takesTurns) {
            Files.createFile(files.takesTurns());
        }
        process = ForkCommand.prepare(job, files, pages).start();
        Thread.ofPlatform().name("fork-watch").daemon().start(this::watch);
    }

    ForkJob job() {
        return job;
    }

    boolean isOver() {
        return ended || hung;
    }

    /** Returns when the fork waits for its turn or has ended. One that does neither in time is killed. */
    void awaitStop(Duration limit) throws InterruptedException {
        if (!stops.tryAcquire(limit.toMillis(), TimeUnit.MILLISECONDS)) {
            hung = true;
            kill();
        }
    }

    /** For a fork that waits. */
    void grantTurn() {
        try {
            process.getOutputStream().write(0);
            process.getOutputStream().flush();
        } catch (IOException _) {
            kill(); // It has died meanwhile, which its outcome will say.
        }
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** For a fork that is over. Removes its folder. */
    ForkOutcome collect() throws IOException {
        Map<Integer, BenchmarkResult> results = new HashMap<>();
        for (int threads : job.threads()) {
            if (Files.exists(files.result(threads))) {
                results.put(threads, ObjectFiles.read(files.result(threads), BenchmarkResult.class));
            }
        }
        String log = errors.toString(UTF_8) + new String(Files.readAllBytes(files.log()), UTF_8);
        String failure = null;
        if (Files.exists(files.failure())) {
            failure = ObjectFiles.read(files.failure(), String.class);
        } else if (hung) {
            failure = "the fork hung and was killed";
        } else if (process.exitValue() != 0 || results.size() < job.threads().size()) {
            failure = "the fork ended with exit code " + process.exitValue() + lastWords(log);
        }
        PathUtils.deleteDirectory(files.folder());
        return new ForkOutcome(results, failure, log);
    }

    private void watch() {
        try (InputStream in = process.getErrorStream()) {
            for (int next = in.read(); next >= 0; next = in.read()) {
                if (next == Turns.WAITING) {
                    stops.release();
                } else {
                    errors.write(next);
                }
            }
        } catch (IOException _) {
            // Killing the fork closes the pipe.
        }
        process.onExit().join();
        ended = true;
        stops.release();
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
}
