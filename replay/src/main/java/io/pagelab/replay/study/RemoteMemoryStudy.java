package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.listed;
import static io.pagelab.replay.study.Words.text;
import static io.pagelab.replay.study.Words.time;
import static java.util.Comparator.comparingLong;

import io.pagelab.PoolBuilder;
import io.pagelab.replay.remote.LocalRedis;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.LiveLab.Run;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs {@code lpet} over the local stores and over Redis. It never reads the user's URL, so it cannot report it. */
final class RemoteMemoryStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=8192,skew=0.9,writes=0.3";
    private static final int RATE = 5000;
    private static final Duration TIME = Duration.ofMillis(800);
    private static final String REDIS = "redis";
    private static final String URL = "redis.url";

    private record Target(String store, @Nullable Integer batch) {
        String name() {
            return batch == null ? store : store + " (batch " + batch + ")";
        }
    }

    /** Redis is first, so that a server which cannot be used is reported at once. */
    private static final List<Target> TARGETS = List.of(
            new Target(REDIS, 1),
            new Target(REDIS, 8),
            new Target(REDIS, 64),
            new Target("file", null),
            new Target("memory", null));

    record Row(
            String store,
            @Nullable Integer batch,
            int frames,
            double residentPercent,
            boolean keptPace,
            long faults,
            double directPercent,
            double p50Micros,
            double p99Micros,
            double p999Micros,
            double maxMicros,
            double heldUpPercent,
            long flatOutPerSecond)
            implements LiveRow {
        String target() {
            return new Target(store, batch).name();
        }
    }

    record Summary(
            String store,
            double residentPercent,
            long faults,
            double directPercent,
            double p99Micros,
            double p999Micros,
            long flatOutPerSecond) {
        static Summary of(Row row) {
            return new Summary(
                    row.target(),
                    row.residentPercent(),
                    row.faults(),
                    row.directPercent(),
                    row.p99Micros(),
                    row.p999Micros(),
                    row.flatOutPerSecond());
        }
    }

    @Override
    public String name() {
        return "remote-memory";
    }

    @Override
    public String question() {
        return "What does evicting to Redis cost, by batch size and resident share?";
    }

    @Override
    public Set<Setting> settings() {
        return LiveLab.SETTINGS;
    }

    @Override
    public StudyResult run(StudyRequest request) {
        LiveLab lab = new LiveLab(request, WORKLOAD, RATE, TIME);
        List<Integer> sizes = lab.script().sizes(request, "10%", "25%", "50%");
        if (request.live().config().keys().contains(URL)) {
            return run(lab, sizes, "the Redis that the settings name", _ -> {});
        }
        try (LocalRedis redis = LocalRedis.start()) {
            return run(lab, sizes, "a Redis on this machine", builder -> builder.set(URL, redis.url()));
        }
    }

    private static StudyResult run(LiveLab lab, List<Integer> sizes, String server, Consumer<PoolBuilder> address) {
        List<Run<Row>> runs = new ArrayList<>();
        for (Target target : TARGETS) {
            for (int frames : sizes) {
                runs.add(new Run<>(
                        text("%s, %,d frames", target.name(), frames),
                        address.andThen(builder -> configure(builder.frames(frames), target)),
                        pool -> measure(target, pool, lab)));
            }
        }
        List<Row> rows = lab.measure(runs);
        String method = text(
                "One thread played %s under lpet, at %,d operations a second and then flat out, over the local stores and %s. %s",
                lab.script().describe(), lab.rate(), server, lab.terms());
        List<Conclusion> findings = sizes.stream()
                .map(frames -> conclude(
                        rows.stream().filter(row -> row.frames() == frames).toList()))
                .toList();
        return new StudyResult(
                method, rows, rows.stream().map(Summary::of).toList(), figures(rows), LiveRow.qualify(findings, rows));
    }

    private static void configure(PoolBuilder builder, Target target) {
        builder.reclaimer("lpet").policy("lpet").store(target.store());
        if (target.batch() != null) {
            builder.set("redis.batch", String.valueOf(target.batch()));
        }
    }

    private static Row measure(Target target, LivePool pool, LiveLab lab) {
        Runnable operation = pool.load();
        Measurement measured = pool.measure(lab.rate(), operation);
        Timing timing = measured.timing();
        return new Row(
                target.store(),
                target.batch(),
                pool.pool().frames(),
                Words.percent(pool.pool().frames(), lab.script().pages()),
                timing.keptPace(),
                measured.faults(),
                measured.directPercent(),
                timing.micros(50),
                timing.micros(99),
                timing.micros(99.9),
                timing.micros(100),
                timing.heldUpPercent(),
                pool.measureFlatOut(operation));
    }

    /** From the rows of one size. */
    static Conclusion conclude(List<Row> rows) {
        String topic = text("%.0f%% resident", rows.getFirst().residentPercent());
        if (rows.stream().anyMatch(row -> row.faults() == 0)) {
            return new Conclusion(topic, false, "Nothing faulted, so the store made no difference.");
        }
        List<Row> remote = rows.stream().filter(row -> row.batch() != null).toList();
        List<Row> local = rows.stream().filter(row -> row.batch() == null).toList();
        List<Row> behind = rows.stream().filter(row -> !row.keptPace()).toList();
        Row best = remote.stream().max(comparingLong(Row::flatOutPerSecond)).orElseThrow();
        String speed = text(
                "Flat out, Redis served %s, against %s.",
                listed(remote, row -> text("%,d a second in batches of %d", row.flatOutPerSecond(), row.batch())),
                listed(local, row -> text("%,d for %s", row.flatOutPerSecond(), row.store())));
        String tail = behind.isEmpty()
                ? text(
                        "Paced, the 99th percentile was %s in batches of %d, against %s.",
                        time(best.p99Micros()),
                        best.batch(),
                        listed(local, row -> time(row.p99Micros()) + " for " + row.store()))
                : "The paced rate was too high for " + listed(behind, Row::target) + ".";
        return new Conclusion(topic, behind.isEmpty(), speed + " " + tail);
    }

    private static List<Figure> figures(List<Row> rows) {
        Axis resident = Axis.linear("frames, as % of the pages");
        return List.of(
                new Figure(
                        "Throughput",
                        "Flat out. A batch shares one round trip among evictions; a fault still makes its own.",
                        resident,
                        Axis.log("operations a second"),
                        Series.lines(rows, Row::target, Row::residentPercent, Row::flatOutPerSecond)),
                new Figure(
                        "The 99th percentile",
                        "At the paced rate, timed from when each operation was due.",
                        resident,
                        Axis.log("microseconds"),
                        Series.lines(rows, Row::target, Row::residentPercent, Row::p99Micros)));
    }
}
