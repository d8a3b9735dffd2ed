package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static io.pagelab.replay.study.Words.time;

import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.LiveLab.Run;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Slows the scan of {@code xnu}, as a low priority would, while a real-time thread shares the pool with a busy one. */
final class PageoutPriorityStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=8192,skew=0.9,writes=0.3";
    private static final int RATE = 20_000;
    private static final Duration TIME = Duration.ofSeconds(3);
    private static final List<Integer> PAUSES_MICROS = List.of(0, 1000, 4000, 8000, 16_000);

    /** The faults and waits are of both threads, and the rest is the real-time thread's. */
    record Row(
            int scanPauseMicros,
            long faults,
            long pageWaits,
            double pageWaitPercent,
            long reads,
            double latePercent,
            double p50Micros,
            double p99Micros,
            double p999Micros,
            double maxMicros,
            double heldUpPercent)
            implements LiveRow {
        String pause() {
            return scanPauseMicros == 0 ? "none" : time(scanPauseMicros);
        }
    }

    @Override
    public String name() {
        return "pageout-priority";
    }

    @Override
    public String question() {
        return "What does a throttled pageout scan cost a real-time thread?";
    }

    @Override
    public Set<Setting> settings() {
        return LiveLab.SETTINGS;
    }

    @Override
    public StudyResult run(StudyRequest request) {
        LiveLab lab = new LiveLab(request, WORKLOAD, RATE, TIME);
        int frames = lab.script().size(request, "25%");
        List<Row> rows = lab.measure(PAUSES_MICROS.stream()
                .map(pause -> new Run<>(
                        "a pause of " + time(pause),
                        builder -> builder.frames(frames)
                                .reclaimer("xnu")
                                .policy("xnu")
                                .set("xnu.scanPause", pause + "us"),
                        pool -> measure(pause, pool, lab)))
                .toList());
        String method = text(
                "In %,d frames under xnu, one thread played %s at %,d operations a second, while a real-time thread streamed through a region of its own at %,d pages a second. %s",
                frames, lab.script().describe(), lab.rate(), RealTimeReader.RATE, lab.terms());
        return new StudyResult(method, rows, rows, figures(rows), LiveRow.qualify(conclude(rows), rows));
    }

    private static Row measure(int pause, LivePool pool, LiveLab lab) {
        try (RealTimeReader reader = new RealTimeReader(pool.pool(), lab.contents())) {
            Runnable operation = pool.load();
            Measurement measured = pool.measure(
                    time -> reader.readDuring(time, () -> SteadyLoad.run(Pacer.SLEEPY, lab.rate(), time, operation)));
            Timing timing = measured.timing();
            return new Row(
                    pause,
                    measured.faults(),
                    measured.stalls(),
                    measured.directPercent(),
                    timing.operations(),
                    Words.percent(timing.slowerThan(RealTimeReader.PERIOD), timing.operations()),
                    timing.micros(50),
                    timing.micros(99),
                    timing.micros(99.9),
                    timing.micros(100),
                    timing.heldUpPercent());
        }
    }

    static List<Conclusion> conclude(List<Row> rows) {
        Row free = rows.getFirst();
        Row slowest = rows.getLast();
        boolean pressed = rows.stream().allMatch(row -> row.faults() >= Measurement.ENOUGH_FAULTS);
        String waits = text(
                "The share of faults that waited for a frame was %s.",
                Words.listed(
                        rows,
                        row -> text(
                                "%.2f%% with %s",
                                row.pageWaitPercent(), row.scanPauseMicros() == 0 ? "no pause" : row.pause())));
        String felt = text(
                "The real-time thread missed its period of %s in %.1f%% of its reads with no pause, and in %.1f%% with %s."
                        + " Its 99th percentile went from %s to %s.",
                time(RealTimeReader.PERIOD.toNanos() / 1e3),
                free.latePercent(),
                slowest.latePercent(),
                slowest.pause(),
                time(free.p99Micros()),
                time(slowest.p99Micros()));
        boolean throttled = slowest.pageWaitPercent() > free.pageWaitPercent();
        return List.of(
                new Conclusion("page waits", pressed, waits),
                new Conclusion(
                        "real time",
                        pressed && throttled,
                        throttled ? felt : felt + " The pause added no page waits, so it is not the cause."));
    }

    private static List<Figure> figures(List<Row> rows) {
        return List.of(
                new Figure(
                        "Page waits and late reads",
                        "A read is late if it ends after the next is due.",
                        Axis.named("scan pause", rows.stream().map(Row::pause).toList()),
                        Axis.linear("%"),
                        List.of(
                                Series.inOrder("faults that waited", Style.BARS, rows, Row::pageWaitPercent),
                                Series.inOrder("late real-time reads", Style.BARS, rows, Row::latePercent))),
                LiveRow.latencies("Latency of the real-time thread, by scan pause", rows, Row::pause));
    }
}
