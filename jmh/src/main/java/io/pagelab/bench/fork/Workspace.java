package io.pagelab.bench.fork;

import io.pagelab.bench.suite.Fixture;
import io.pagelab.bench.suite.Keys;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOBiConsumer;
import org.apache.commons.io.function.IOConsumer;

/**
 * The temporary folder of a run, and the forks at work in it. One thread runs forks; a shutdown hook may end them at any
 * time. All use of the folder holds this object's monitor, so nothing is created after the hook has removed it.
 */
public final class Workspace implements Closeable {
    private final Path folder;
    private final Keys keys;
    private final Thread shutdownHook = new Thread(this::removeAtShutdown, "benchmark-clean-up");
    private final List<Child> forks = new ArrayList<>();
    private boolean removed;

    public Workspace(Keys keys) throws IOException {
        this.keys = keys;
        this.folder = Files.createTempDirectory("pagelab-bench-").toAbsolutePath();
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    /** A folder that goes with this one, for what must outlive a fork. */
    public synchronized Path scratch() throws IOException, InterruptedException {
        requireFolder();
        return Files.createDirectories(folder.resolve("scratch"));
    }

    /**
     * Runs one fork to its end, or kills it at the time limit.
     *
     * @param recorder takes the outcome; a shutdown waits for it, so that it leaves no file half written
     * @throws InterruptedException if this thread is interrupted or the JVM is shutting down
     */
    public void run(ForkJob job, Duration timeLimit, IOConsumer<ForkOutcome> recorder)
            throws IOException, InterruptedException {
        runInTurns(List.of(job), timeLimit, (_, outcome) -> recorder.accept(outcome));
    }

    /**
     * As {@link #run}, for forks that start together and then measure in turns of one iteration, forwards and backwards.
     * So a slow spell of the machine touches them all alike. The time limit is that of one turn.
     */
    public void runInTurns(List<ForkJob> jobs, Duration timeLimit, IOBiConsumer<ForkJob, ForkOutcome> recorder)
            throws IOException, InterruptedException {
        if (keys.isLarge() && jobs.size() > 1) {
            // They share the file, and memory would not hold them all.
            for (ForkJob job : jobs) {
                runInTurns(List.of(job), timeLimit, recorder);
            }
            return;
        }
        List<Child> started = start(jobs);
        for (Child fork : started) {
            fork.awaitStop(timeLimit);
        }
        for (List<Child> order = started; !order.stream().allMatch(Child::isOver); order = order.reversed()) {
            for (Child fork : order) {
                if (!fork.isOver()) {
                    fork.grantTurn();
                    fork.awaitStop(timeLimit);
                }
            }
        }
        synchronized (this) {
            requireFolder();
            endForks();
            for (Child fork : started) {
                recorder.accept(fork.job(), fork.collect());
            }
        }
    }

    private synchronized List<Child> start(List<ForkJob> jobs) throws IOException, InterruptedException {
        requireFolder();
        for (ForkJob job : jobs) {
            var files = new ForkFiles(folder.resolve("fork" + forks.size()));
            if (Files.notExists(files.keys())) {
                ForkFiles.write(files.keys(), keys);
            }
            if (keys.isLarge() && !job.isMicro()) {
                prepareData(files.sharedData());
            }
            forks.add(new Child(job, files, keys.pages(), jobs.size() > 1));
        }
        return List.copyOf(forks);
    }

    /** Syncs it before every fork, so that none is timed while the kernel writes for another. */
    private void prepareData(Path file) throws IOException, InterruptedException {
        try {
            if (Files.notExists(file)) {
                Fixture.writeData(file, keys.pages());
            }
            try (var channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.force(false);
            }
        } catch (IOException e) {
            if (Thread.interrupted()) {
                throw new InterruptedException("the benchmarks were stopped");
            }
            throw e;
        }
    }

    private void requireFolder() throws InterruptedException {
        if (removed) {
            throw new InterruptedException("the benchmarks were stopped");
        }
    }

    private void endForks() {
        forks.forEach(Child::kill);
        forks.clear();
    }

    private synchronized void remove() throws IOException {
        if (!removed) {
            removed = true;
            endForks();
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
