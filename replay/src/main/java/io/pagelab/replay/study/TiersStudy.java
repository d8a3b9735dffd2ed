package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static io.pagelab.replay.study.Words.time;

import io.pagelab.PoolStatistics;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.LiveLab.Run;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs {@code cachelib} over two tiers with its background evictors and without, at rising rates. */
final class TiersStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=32768,skew=0.9,writes=0.3";
    private static final String TIERS = "memory:1,file:3";
    private static final int RATE = 50_000;
    private static final Duration TIME = Duration.ofSeconds(3);

    record Row(
            String eviction,
            int rate,
            boolean keptPace,
            long faults,
            long stalls,
            double directPercent,
            double lowerTierHitPercent,
            long demotions,
            long promotions,
            double p50Micros,
            double p99Micros,
            double p999Micros,
            double maxMicros,
            double heldUpPercent,
            double daemonCpuPercent)
            implements LiveRow {}

    record Summary(
            String eviction,
            int rate,
            long faults,
            double directPercent,
            double lowerTierHitPercent,
            long promotions,
            double p99Micros,
            double p999Micros) {
        static Summary of(Row row) {
            return new Summary(
                    row.eviction(),
                    row.rate(),
                    row.faults(),
                    row.directPercent(),
                    row.lowerTierHitPercent(),
                    row.promotions(),
                    row.p99Micros(),
                    row.p999Micros());
        }
    }

    @Override
    public String name() {
        return "tiers";
    }

    @Override
    public String question() {
        return "What does evicting in the background gain over evicting inline, with two tiers?";
    }

    @Override
    public Set<Setting> settings() {
        return LiveLab.SETTINGS;
    }

    @Override
    public StudyResult run(StudyRequest request) {
        LiveLab lab = new LiveLab(request, WORKLOAD, RATE, TIME);
        int frames = lab.script().size(request, "50%");
        List<Integer> rates = Stream.of(Math.ceilDiv(lab.rate(), 2), lab.rate(), 2 * lab.rate())
                .distinct()
                .toList();
        List<Run<Row>> runs = new ArrayList<>();
        for (int rate : rates) {
            runs.add(run(true, frames, rate));
            runs.add(run(false, frames, rate));
        }
        List<Row> rows = lab.measure(runs);
        String method = text(
                "One thread played %s at %s operations a second under cachelib and cachelib-lru, in %,d frames: a quarter in memory, over the rest in a mapped file. %s",
                lab.script().describe(), Words.listed(rates, rate -> text("%,d", rate)), frames, lab.terms());
        List<Conclusion> findings = IntStream.range(0, rates.size())
                .mapToObj(pair -> conclude(rows.get(2 * pair), rows.get(2 * pair + 1)))
                .toList();
        return new StudyResult(
                method,
                rows,
                rows.stream().map(Summary::of).toList(),
                figures(rows, lab.rate()),
                LiveRow.qualify(findings, rows));
    }

    private static Run<Row> run(boolean background, int frames, int rate) {
        String eviction = background ? "background" : "inline";
        return new Run<>(
                text("%s at %,d a second", eviction, rate),
                builder -> builder.frames(frames)
                        .reclaimer("cachelib")
                        .policy("cachelib-lru")
                        .set("cachelib.tiers", TIERS)
                        .set("cachelib.backgroundEviction", String.valueOf(background)),
                pool -> rowOf(eviction, rate, pool.measure(rate, pool.load())));
    }

    private static Row rowOf(String eviction, int rate, Measurement measured) {
        Timing timing = measured.timing();
        return new Row(
                eviction,
                rate,
                timing.keptPace(),
                measured.faults(),
                measured.stalls(),
                measured.directPercent(),
                Words.percent(measured.count(PoolStatistics::lowerTierHits), measured.count(PoolStatistics::accesses)),
                measured.count(PoolStatistics::demotions),
                measured.count(PoolStatistics::promotions),
                timing.micros(50),
                timing.micros(99),
                timing.micros(99.9),
                timing.micros(100),
                timing.heldUpPercent(),
                measured.daemonCpuPercent());
    }

    static Conclusion conclude(Row background, Row inline) {
        String topic = text("%,d a second", background.rate());
        List<Row> behind =
                Stream.of(background, inline).filter(row -> !row.keptPace()).toList();
        if (!behind.isEmpty()) {
            return new Conclusion(
                    topic, false, "The rate was too high for " + Words.listed(behind, Row::eviction) + " eviction.");
        }
        return new Conclusion(
                topic,
                Math.min(background.faults(), inline.faults()) >= Measurement.ENOUGH_FAULTS,
                text(
                        "With background eviction %.2f%% of %s evicted inline, against %.2f%% of %,d without."
                                + " The 99th percentile was %s against %s, and the daemons took %.0f%% of a processor against %.0f%%."
                                + " %.0f%% of the accesses hit in the lower tier, against %.0f%%.",
                        background.directPercent(),
                        Words.counted(background.faults(), "fault"),
                        inline.directPercent(),
                        inline.faults(),
                        time(background.p99Micros()),
                        time(inline.p99Micros()),
                        background.daemonCpuPercent(),
                        inline.daemonCpuPercent(),
                        background.lowerTierHitPercent(),
                        inline.lowerTierHitPercent()));
    }

    private static List<Figure> figures(List<Row> rows, int rate) {
        return List.of(
                LiveRow.latencies(
                        text("Latency at %,d operations a second", rate),
                        rows.stream().filter(row -> row.rate() == rate).toList(),
                        Row::eviction),
                new Figure(
                        "Faults that evicted inline",
                        "Such a fault found no free frame, and moved a page down or out itself.",
                        Axis.linear("operations a second"),
                        Axis.linear("% of faults"),
                        Series.lines(rows, Row::eviction, Row::rate, Row::directPercent)));
    }
}
