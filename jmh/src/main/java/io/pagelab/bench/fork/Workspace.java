package io.pagelab.bench.fork;

import io.pagelab.bench.suite.Fixture;
import io.pagelab.bench.suite.Keys;
import io.pagelab.replay.child.ObjectFiles;
import io.pagelab.replay.child.ScratchFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOBiConsumer;
import org.apache.commons.io.function.IOConsumer;

/** The temporary folder of a run, and the forks at work in it. One thread runs forks; a shutdown may end them at any time. */
public final class Workspace implements Closeable {
    private final Keys keys;
    private final List<Child> forks = new ArrayList<>();
    private final ScratchFolder folder = new ScratchFolder("bench", _ -> endForks());

    public Workspace(Keys keys) throws IOException {
        this.keys = keys;
    }

    /** A folder that goes with this one, for what must outlive a fork. */
    public Path scratch() throws IOException, InterruptedException {
        synchronized (folder) {
            return Files.createDirectories(folder.path().resolve("scratch"));
        }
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
        synchronized (folder) {
            Path _ = folder.path(); // Forks that a shutdown killed have not failed.
            endForks();
            for (Child fork : started) {
                recorder.accept(fork.job(), fork.collect());
            }
        }
    }

    private List<Child> start(List<ForkJob> jobs) throws IOException, InterruptedException {
        synchronized (folder) {
            for (ForkJob job : jobs) {
                var files = new ForkFiles(folder.path().resolve("fork" + forks.size()));
                if (Files.notExists(files.keys())) {
                    ObjectFiles.write(files.keys(), keys);
                }
                if (keys.isLarge() && !job.isMicro()) {
                    prepareData(files.sharedData());
                }
                forks.add(new Child(job, files, keys.pages(), jobs.size() > 1));
            }
            return List.copyOf(forks);
        }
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

    private void endForks() {
        forks.forEach(Child::kill);
        forks.clear();
    }

    @Override
    public void close() throws IOException {
        folder.close();
    }
}
