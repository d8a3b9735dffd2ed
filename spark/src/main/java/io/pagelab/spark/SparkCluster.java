package io.pagelab.spark;

import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.work.Cluster;
import io.pagelab.replay.work.Workers;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts a Spark application. A process can have one at a time. */
public final class SparkCluster implements Cluster {
    /** Spark gives up on a silent master after a minute. This is for where it does not. */
    private static final Duration LONGEST_START = Duration.ofMinutes(2);

    /** For {@link java.util.ServiceLoader}. */
    public SparkCluster() {}

    @Override
    public Workers connect(String url, Consumer<String> news) {
        var master = new Master(url);
        SparkConf settings = Settings.of(master);
        Duration patience = Settings.patience(settings);
        if (!settings.contains("spark.submit.deployMode")) {
            // spark-submit ships the jar itself.
            settings.setJars(new String[] {ownJar()});
        }
        SparkWorkers workers;
        try {
            workers = new SparkWorkers(start(settings, master, patience), patience, news);
        } catch (CancellationException e) {
            throw e;
        } catch (IllegalStateException e) {
            throw new RunFailedException("Spark gave up: " + Failures.inWords(e));
        }
        try {
            workers.awaitFirst();
            return workers;
        } catch (RuntimeException e) {
            workers.close();
            throw e;
        }
    }

    /** On a thread of its own, so that the caller can be interrupted. */
    private static JavaSparkContext start(SparkConf settings, Master master, Duration patience) {
        var starting = new FutureTask<>(() -> new JavaSparkContext(settings));
        Thread thread = Thread.ofPlatform().name("spark-start").daemon().unstarted(starting);
        thread.setContextClassLoader(SparkCluster.class.getClassLoader());
        long limit = Math.max(LONGEST_START.toSeconds(), patience.toSeconds());
        try {
            master.awaitListening(patience);
            thread.start();
            return starting.get(limit, TimeUnit.SECONDS);
        } catch (TimeoutException _) {
            throw new RunFailedException("Spark did not start at " + master.url() + " within " + limit + " s");
        } catch (ExecutionException e) {
            throw new RunFailedException("Spark did not start at " + master.url() + ": " + Failures.inWords(e));
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped");
        }
    }

    private static String ownJar() {
        var source =
                Objects.requireNonNull(SparkCluster.class.getProtectionDomain().getCodeSource());
        // Spark splits its list of jars at commas.
        return Path.of(URI.create(source.getLocation().toString()))
                .toUri()
                .toString()
                .replace(",", "%2C");
    }
}
