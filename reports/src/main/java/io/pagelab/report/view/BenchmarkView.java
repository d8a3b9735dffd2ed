package io.pagelab.report.view;

import io.pagelab.report.result.Score;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The charts of one benchmark on one workload. */
public final class BenchmarkView {
    static final String RATE = "Million operations per second";
    private static final String RATE_ADVICE = ". Higher is better.";

    private enum Axis {
        THREADS,
        RESIDENT;

        long of(Score score) {
            return this == THREADS ? score.threads() : score.resident();
        }

        /** More threads and more pressure both lie to the right. */
        Comparator<Score> order() {
            Comparator<Score> rising = Comparator.comparingLong(this::of);
            return this == THREADS ? rising : rising.reversed();
        }

        String title() {
            return this == THREADS ? "Threads" : "Data resident";
        }

        Cell label(Score score) {
            return this == THREADS ? Cell.whole(score.threads()) : ScoreView.resident(score);
        }
    }

    private final List<Score> scores;
    private final List<String> contenders;

    BenchmarkView(List<Score> scores, List<String> contenders) {
        this.scores = scores;
        this.contenders = contenders;
    }

    public String name() {
        return scores.getFirst().benchmark();
    }

    public String workload() {
        return scores.getFirst().workload();
    }

    public List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        List<Score> byThreads = richestSlice(Axis.THREADS, Axis.RESIDENT);
        List<Score> byPressure = richestSlice(Axis.RESIDENT, Axis.THREADS);
        boolean pressureVaries = varies(byPressure, Axis.RESIDENT);
        if (varies(byThreads, Axis.THREADS) || !pressureVaries) {
            String caption = byThreads.getFirst().resident() + "% resident" + RATE_ADVICE;
            charts.add(chart("Throughput by threads", caption, RATE, byThreads, Axis.THREADS, BenchmarkView::rate));
        }
        if (pressureVaries) {
            String threads = Numbers.counted(byPressure.getFirst().threads(), "thread");
            charts.add(chart(
                    "Throughput by memory pressure",
                    threads + RATE_ADVICE,
                    RATE,
                    byPressure,
                    Axis.RESIDENT,
                    BenchmarkView::rate));
            List<Score> counted =
                    byPressure.stream().filter(s -> s.missRatio() != null).toList();
            if (!counted.isEmpty()) {
                charts.add(chart(
                        "Faults by memory pressure",
                        threads + ". Lower is better.",
                        "Faults per 100 operations",
                        counted,
                        Axis.RESIDENT,
                        BenchmarkView::misses));
            }
        }
        return charts;
    }

    /** Holds one axis at the value that shows most of the other, and at the mildest one among equals. */
    private List<Score> richestSlice(Axis shown, Axis held) {
        return Rows.grouped(scores, held::of).values().stream()
                .min(Comparator.comparingInt((List<Score> slice) ->
                                -Rows.distinct(slice, shown::of).size())
                        .thenComparing(List::getFirst, held.order()))
                .orElseThrow();
    }

    private static boolean varies(List<Score> slice, Axis axis) {
        return Rows.distinct(slice, axis::of).size() > 1;
    }

    private Chart chart(
            String title,
            String caption,
            String unit,
            List<Score> slice,
            Axis axis,
            BiFunction<Integer, Score, Chart.Point> pointOf) {
        List<Score> ordered = slice.stream().sorted(axis.order()).toList();
        List<Cell> positions = Rows.distinct(ordered, axis::label);
        Function<Score, Chart.Point> placed = score -> pointOf.apply(positions.indexOf(axis.label(score)), score);
        List<Chart.Line> lines = new ArrayList<>();
        Rows.grouped(ordered, ScoreView::contender)
                .forEach((name, rows) -> lines.add(new Chart.Line(
                        name,
                        contenders.indexOf(name),
                        ScoreView.isPeer(rows.getFirst()),
                        rows.stream().map(placed).toList())));
        lines.sort(Comparator.comparing(Chart.Line::reference));
        return new Chart(title, caption, axis.title(), positions, unit, lines);
    }

    private static Chart.Point rate(int position, Score score) {
        double mean = score.opsPerSecond() / ScoreView.MILLION;
        double low = score.slowest() / ScoreView.MILLION;
        double high = score.fastest() / ScoreView.MILLION;
        String range = high > low ? " (" + Numbers.rounded(low) + " to " + Numbers.rounded(high) + ")" : "";
        return new Chart.Point(position, mean, low, high, Numbers.rounded(mean) + range);
    }

    private static Chart.Point misses(int position, Score score) {
        double perHundred = 100 * Objects.requireNonNull(score.missRatio());
        return new Chart.Point(position, perHundred, Numbers.fixed(perHundred, 1));
    }
}
