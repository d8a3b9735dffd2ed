package io.pagelab.spark;

import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.work.Done;
import io.pagelab.replay.work.Task;
import io.pagelab.replay.work.Workers;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs each list of tasks as one Spark job, of which a part holds a few tasks of one source. */
final class SparkWorkers implements Workers {
    /** Fewer would leave slots idle at the end. */
    private static final int PARTS_PER_SLOT = 4;

    /** A longer part would save little more reading, and lose more with its executor. */
    private static final int MOST_TASKS_PER_PART = 8;

    private static final int POLL_MILLIS = 200;

    /** Within the time that a command gets to tidy up after Ctrl-C. */
    private static final Duration LONGEST_STOP = Duration.ofSeconds(8);

    private final JavaSparkContext spark;
    private final Duration patience;
    private final Watcher watcher;
    private final PartRunner runner;
    private int partsBefore;

    SparkWorkers(JavaSparkContext spark, Duration patience, Consumer<String> news) {
        this.spark = spark;
        this.patience = patience;
        watcher = new Watcher(news);
        runner = new PartRunner(ShippedPlugins.from(spark));
        spark.sc().addSparkListener(watcher);
    }

    /** Runs an empty part. So a cluster that cannot work is found out at once, and its start costs a tuning no budget. */
    void awaitFirst() {
        runParts(List.of(List.of()), _ -> {});
    }

    @Override
    public int slots() {
        return spark.defaultParallelism();
    }

    @Override
    @SuppressWarnings("unchecked") // Each is the result of one of these tasks.
    public <I, R extends Serializable> List<Done<R>> run(
            List<? extends Task<I, R>> tasks, ObjDoubleConsumer<String> progress) {
        List<List<Task<?, ?>>> parts = split(tasks);
        IntConsumer show = finished -> progress.accept(
                "on Spark, " + finished + " of " + parts.size() + " tasks done", (double) finished / parts.size());
        return runParts(parts, show).stream()
                .flatMap(bytes -> ((List<Done<R>>) Parcels.unpack(bytes)).stream())
                .toList();
    }

    private List<List<Task<?, ?>>> split(List<? extends Task<?, ?>> tasks) {
        int longest = Math.clamp(tasks.size() / (PARTS_PER_SLOT * slots()), 1, MOST_TASKS_PER_PART);
        List<List<Task<?, ?>>> parts = new ArrayList<>();
        for (Task<?, ?> task : tasks) {
            if (parts.isEmpty()
                    || parts.getLast().size() == longest
                    || !parts.getLast()
                            .getFirst()
                            .source()
                            .id()
                            .equals(task.source().id())) {
                parts.add(new ArrayList<>());
            }
            parts.getLast().add(task);
        }
        return parts;
    }

    private List<byte[]> runParts(List<List<Task<?, ?>>> parts, IntConsumer progress) {
        List<byte[]> packed = parts.stream().map(Parcels::pack).toList();
        try {
            spark.setInterruptOnCancel(true);
            Future<List<byte[]>> job =
                    spark.parallelize(packed, packed.size()).map(runner).collectAsync();
            try {
                return await(job, () -> progress.accept(Math.clamp(watcher.finished() - partsBefore, 0, parts.size())));
            } finally {
                job.cancel(true);
                partsBefore += parts.size();
            }
        } catch (ExecutionException | IllegalStateException e) {
            throw new RunFailedException("Spark gave up: " + Failures.inWords(e));
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped");
        }
    }

    /** Spark itself would wait for an executor for ever. */
    private <T> T await(Future<T> job, Runnable meanwhile) throws ExecutionException, InterruptedException {
        long lastSeen = System.nanoTime();
        while (true) {
            try {
                return job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException _) {
                meanwhile.run();
            }
            if (hasExecutor()) {
                lastSeen = System.nanoTime();
            } else if (System.nanoTime() - lastSeen > patience.toNanos()) {
                throw new RunFailedException("Spark's master at " + spark.master() + " gave no executor within "
                        + patience.toSeconds() + " s (" + Settings.WAIT
                        + "); check that it has workers with free cores and memory,"
                        + " and that they can reach this machine");
            }
        }
    }

    /** The driver is listed as one. */
    private boolean hasExecutor() {
        return spark.isLocal() || spark.statusTracker().getExecutorInfos().length > 1;
    }

    /** Spark's own stop gives up at an interrupt, and waits minutes for a master that has gone. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            boolean _ = Thread.ofPlatform()
                    .name("spark-stop")
                    .daemon()
                    .start(spark::stop)
                    .join(LONGEST_STOP);
        } catch (InterruptedException _) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
