package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.listed;
import static io.pagelab.replay.study.Words.text;
import static java.util.Comparator.comparingDouble;

import io.pagelab.PoolStatistics;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.LiveLab.Run;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Gives every reclaimer, with the policy that it was designed for, the same memory, accesses and pace. */
final class ReclaimersStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=32768,skew=0.9,writes=0.3";
    private static final int RATE = 50_000;
    private static final Duration TIME = Duration.ofSeconds(3);
    private static final String DEMAND = "demand";
    private static final double TARGET_PERCENT = 1;

    private record Design(String reclaimer, String policy) {}

    private static final List<Design> DESIGNS = List.of(
            new Design(DEMAND, "clock"),
            new Design("kswapd", "clock"),
            new Design("xnu", "xnu"),
            new Design("cachelib", "cachelib-lru"),
            new Design("lpet", "lpet"));

    record Row(
            String reclaimer,
            String policy,
            long operations,
            boolean keptPace,
            double busyPercent,
            long faults,
            long writeBacks,
            long stalls,
            double directPercent,
            double stallMillis,
            double p50Micros,
            double p99Micros,
            double p999Micros,
            double maxMicros,
            double heldUpPercent,
            int daemons,
            double daemonCpuPercent,
            double idleCpuMicrosPerSecond)
            implements LiveRow {
        double faultPercent() {
            return Words.percent(faults, operations);
        }
    }

    record Summary(
            String reclaimer,
            long faults,
            long stalls,
            double directPercent,
            double p50Micros,
            double p99Micros,
            double p999Micros,
            double daemonCpuPercent,
            double idleCpuMicrosPerSecond) {
        static Summary of(Row row) {
            return new Summary(
                    row.reclaimer(),
                    row.faults(),
                    row.stalls(),
                    row.directPercent(),
                    row.p50Micros(),
                    row.p99Micros(),
                    row.p999Micros(),
                    row.daemonCpuPercent(),
                    row.idleCpuMicrosPerSecond());
        }
    }

    @Override
    public String name() {
        return "reclaimers";
    }

    @Override
    public String question() {
        return "How do the reclaimers compare in faults, stalls and tail latency?";
    }

    @Override
    public Set<Setting> settings() {
        return LiveLab.SETTINGS;
    }

    @Override
    public StudyResult run(StudyRequest request) {
        LiveLab lab = new LiveLab(request, WORKLOAD, RATE, TIME);
        int frames = lab.script().size(request, "25%");
        List<Row> rows = lab.measure(DESIGNS.stream()
                .map(design -> new Run<>(
                        design.reclaimer(),
                        builder -> builder.frames(frames)
                                .reclaimer(design.reclaimer())
                                .policy(design.policy()),
                        pool -> measure(design, pool, lab.rate())))
                .toList());
        String method = text(
                "One thread played %s at %,d operations a second under each reclaimer, in %,d frames, reserves and compressed pages included. %s",
                lab.script().describe(), lab.rate(), frames, lab.terms());
        return new StudyResult(
                method,
                rows,
                rows.stream().map(Summary::of).toList(),
                figures(rows),
                LiveRow.qualify(conclude(rows), rows));
    }

    private static Row measure(Design design, LivePool pool, int rate) {
        Measurement measured = pool.measure(rate, pool.load());
        double idle = pool.measureIdle();
        Timing timing = measured.timing();
        return new Row(
                design.reclaimer(),
                design.policy(),
                timing.operations(),
                timing.keptPace(),
                timing.busyPercent(),
                measured.faults(),
                measured.count(PoolStatistics::writeBacks),
                measured.stalls(),
                measured.directPercent(),
                measured.stallMillis(),
                timing.micros(50),
                timing.micros(99),
                timing.micros(99.9),
                timing.micros(100),
                timing.heldUpPercent(),
                pool.daemons(),
                measured.daemonCpuPercent(),
                idle);
    }

    static List<Conclusion> conclude(List<Row> rows) {
        List<Row> background =
                rows.stream().filter(row -> !row.reclaimer().equals(DEMAND)).toList();
        boolean paced = rows.stream().allMatch(Row::keptPace);
        boolean pressed = rows.stream().allMatch(row -> row.faults() >= Measurement.ENOUGH_FAULTS);
        List<Row> byFaults =
                rows.stream().sorted(comparingDouble(Row::faultPercent)).toList();
        List<Row> byTail = rows.stream().sorted(comparingDouble(Row::p99Micros)).toList();
        String faults = "The share of operations that faulted, lowest first: "
                + listed(byFaults, row -> text("%s %.1f%%", row.reclaimer(), row.faultPercent()));
        String tail = "The 99th percentile, lowest first: "
                + listed(byTail, row -> row.reclaimer() + " " + Words.time(row.p99Micros()));
        return List.of(
                new Conclusion("load", paced && pressed, load(rows, pressed)),
                new Conclusion("direct reclaim", paced && pressed, direct(background)),
                new Conclusion("faults", paced && pressed, faults + "."),
                new Conclusion("latency", paced && pressed, tail + "."),
                new Conclusion("idle", background.stream().allMatch(row -> row.daemons() > 0), idle(background)));
    }

    private static String load(List<Row> rows, boolean pressed) {
        List<Row> behind = rows.stream().filter(row -> !row.keptPace()).toList();
        if (!behind.isEmpty()) {
            return "The rate was too high for " + listed(behind, Row::reclaimer) + "; lower --rate.";
        }
        if (!pressed) {
            return "There were too few faults to judge by; lower --frames, or raise --rate or --time.";
        }
        List<Row> byWork =
                rows.stream().sorted(comparingDouble(Row::busyPercent)).toList();
        return text(
                "Every pool kept pace, with the thread in an operation for %.0f%% to %.0f%% of the time.",
                byWork.getFirst().busyPercent(), byWork.getLast().busyPercent());
    }

    private static String direct(List<Row> background) {
        List<Row> over = background.stream()
                .filter(row -> row.directPercent() >= TARGET_PERCENT)
                .toList();
        return text(
                "%s left %s of the faults to reclaim directly or wait: %s.",
                over.isEmpty() ? "Each background reclaimer" : listed(over, Row::reclaimer),
                text(over.isEmpty() ? "under %.0f%%" : "%.0f%% or more", TARGET_PERCENT),
                listed(background, row -> text("%s %.2f%%", row.reclaimer(), row.directPercent())));
    }

    private static String idle(List<Row> background) {
        List<Row> awake = background.stream()
                .filter(row -> row.idleCpuMicrosPerSecond() > 0)
                .toList();
        if (awake.isEmpty()) {
            return "Idle, no reclaimer's threads used any CPU time.";
        }
        return text(
                "Idle, the CPU time a second was %s%s.",
                listed(awake, row -> Words.time(row.idleCpuMicrosPerSecond()) + " for " + row.reclaimer()),
                awake.size() < background.size() ? ", and none for the others" : "");
    }

    private static List<Figure> figures(List<Row> rows) {
        Axis reclaimers =
                Axis.named("reclaimer", rows.stream().map(Row::reclaimer).toList());
        return List.of(
                LiveRow.latencies("Latency", rows, Row::reclaimer),
                new Figure(
                        "Faults and stalls",
                        "A stall is a fault that found no free frame. Those of xnu include faults on compressed pages.",
                        reclaimers,
                        Axis.linear("faults"),
                        List.of(
                                Series.inOrder("all faults", Style.BARS, rows, Row::faults),
                                Series.inOrder("stalls", Style.BARS, rows, Row::stalls))));
    }
}
