package io.pagelab.bench.performance;

import static io.pagelab.bench.performance.Work.Side.MUNINN;
import static io.pagelab.bench.performance.Work.Side.PAGELAB;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Matches.Entrant;
import io.pagelab.bench.performance.Matches.Row;
import io.pagelab.bench.performance.Work.Source;
import io.pagelab.bench.suite.LatencyProfiler;
import io.pagelab.bench.suite.OpenLoop;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tail of {@code mixed} under pressure, when both sides are offered half of what Muninn can take. */
record Latency(List<Source> sources, Timing timing) implements Chapter {
    private static final int PRESSED = 10;
    private static final double MILLION = 1e6;
    private static final double NANOS_PER_MICRO = 1e3;

    @Override
    public void measureRound(Matches matches) throws IOException, InterruptedException {
        for (Source source : sources) {
            if (rates(matches, source).isEmpty()) {
                matches.play(new Work("mixed", PRESSED, source), timing, List.of(MUNINN));
            }
            Map<Integer, Long> rates = rates(matches, source);
            if (!rates.isEmpty()) {
                Work work = new Work(OpenLoop.NAME, PRESSED, source);
                matches.playAll(
                        timing,
                        List.of(
                                new Entrant(work, PAGELAB, Matches.THREADS, rates),
                                new Entrant(work, MUNINN, Matches.THREADS, rates)));
            }
        }
    }

    @Override
    public List<Exhibit> exhibits(Matches matches) {
        List<Comparison> tails = new ArrayList<>();
        List<List<String>> details = new ArrayList<>();
        for (Source source : sources) {
            Work work = new Work(OpenLoop.NAME, PRESSED, source);
            for (int threads : Matches.THREADS) {
                List<Row> sides = List.of(new Row(work, PAGELAB, threads), new Row(work, MUNINN, threads));
                tails.add(matches.compare(
                        sides.getFirst(), sides.getLast(), row -> micros(matches, row, "99.9"), Target.atMost(1)));
                sides.forEach(row -> details.add(details(matches, row)));
            }
        }
        return List.of(
                new Exhibit(
                        "Tail latency",
                        "The 99.9th percentile in microseconds, so lower is better. The work is mixed, in an open loop"
                                + " at half of Muninn's peak rate with as many threads, and each operation is timed from"
                                + " when it was due. A round's figure is the median over its turns. Threads that wait for"
                                + " their next operation keep their cores busy, so where there is no core to spare, the"
                                + " tail also holds the scheduling of the background evictor.",
                        tails),
                new Exhibit(
                        "Latency by percentile",
                        "The same runs. Rates are in million operations a second, and percentiles in microseconds.",
                        new Table(
                                List.of("Keys", "Side", "Threads", "Offered", "Served", "p50", "p99", "p99.9"),
                                2,
                                details)));
    }

    /** Empty until Muninn's peak is known at every count of threads. */
    private static Map<Integer, Long> rates(Matches matches, Source source) {
        Map<Integer, Long> rates = new HashMap<>();
        for (int threads : Matches.THREADS) {
            Double peak = Matches.mean(matches.speeds(new Row(new Work("mixed", PRESSED, source), MUNINN, threads)));
            if (peak == null) {
                return Map.of();
            }
            rates.put(threads, Math.max(1, Math.round(peak * MILLION / 2)));
        }
        return rates;
    }

    private static List<String> details(Matches matches, Row row) {
        Long offered = rates(matches, row.work().source()).get(row.threads());
        List<String> cells = new ArrayList<>(List.of(
                row.work().source().name(),
                row.side().impl(),
                Numbers.whole(row.threads()),
                offered == null ? Numbers.NONE : Numbers.rounded(offered / MILLION),
                Numbers.orNone(Matches.mean(matches.speeds(row)), Numbers::rounded)));
        for (String percentile : LatencyProfiler.PERCENTILES) {
            cells.add(Numbers.orNone(Matches.mean(micros(matches, row, percentile)), Numbers::rounded));
        }
        return cells;
    }

    private static Map<Integer, Double> micros(Matches matches, Row row, String percentile) {
        Map<Integer, Double> figures = matches.medians(row, LatencyProfiler.label(percentile));
        figures.replaceAll((_, nanos) -> nanos / NANOS_PER_MICRO);
        return figures;
    }
}
