package io.pagelab.cli.view;

import io.pagelab.latency.Kind;
import io.pagelab.latency.LiveResult;
import io.pagelab.latency.Operations;
import io.pagelab.latency.Timeline.Slice;
import io.pagelab.replay.load.Spans;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Plot.Point;
import io.pagelab.report.view.Plot.Series;
import io.pagelab.report.view.Plot.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The charts of a live run. */
record LatencyPlots(LiveResult result) {
    private static final int SLICES = 250;
    private static final int POINTS_PER_DECADE = 10;
    private static final Plot.Axis TIME = new Plot.Axis("milliseconds into the run", false, List.of());
    private static final Plot.Axis LATENCY = new Plot.Axis("microseconds", true, List.of());
    private static final Plot.Axis FRAMES = new Plot.Axis("free frames", false, List.of());

    static String name(Kind kind) {
        return switch (kind) {
            case HIT -> "hits";
            case FAULT -> "faults";
            case STALL -> "direct reclaim";
            case UNSERVED -> "never served";
        };
    }

    Plot percentiles() {
        Histogram all = result.latencies().all();
        List<Series> series = new ArrayList<>(List.of(tail("all", all)));
        for (Kind kind : Kind.values()) {
            if (result.latencies().of(kind).getTotalCount() > 0) {
                series.add(tail(name(kind), result.latencies().of(kind)));
            }
        }
        List<Plot.Mark> marks = Stream.of(
                        new Plot.Mark(2, "p50"), new Plot.Mark(100, "p99"), new Plot.Mark(1000, "p99.9"))
                .filter(mark -> mark.x() <= all.getTotalCount())
                .toList();
        return new Plot(
                "Percentiles",
                "Each line ends at its slowest operation.",
                new Plot.Axis("one operation in so many is slower", true, List.of()),
                LATENCY,
                series,
                marks);
    }

    Plot worstLatencies() {
        long width = widthFor(result.scenario().lengthNanos());
        List<Slice> slices = result.timeline().slices(0, result.scenario().lengthNanos(), width).stream()
                .filter(slice -> slice.worstLatency() > 0)
                .toList();
        Series worst = series("slowest", Style.POINTS, slices, slice -> slice.worstLatency() / 1e3);
        return new Plot(
                "Over time",
                "The slowest of those due in each " + Spans.text(width) + ".",
                TIME,
                LATENCY,
                List.of(worst),
                List.of());
    }

    Plot freeFrames() {
        return freeFrames("Free frames", 0, result.outcome().elapsedNanos());
    }

    /** Over a whole run, the reclaimer's saw-tooth is too fine to see. */
    Plot closeUp() {
        Operations operations = result.operations();
        OptionalInt stall = result.timeline().longestStall();
        int centre = stall.orElseGet(() -> IntStream.range(0, operations.count())
                .reduce((one, other) -> operations.service(other) > operations.service(one) ? other : one)
                .orElseThrow());
        long reach = Math.max(SLICES * result.timeline().tickNanos(), 2 * operations.service(centre));
        long width = widthFor(2 * reach);
        return freeFrames(
                stall.isPresent() ? "Around the longest stall" : "Around the longest operation",
                Math.max(0, operations.begun(centre) - reach) / width * width,
                Math.min(result.outcome().elapsedNanos(), operations.begun(centre) + reach));
    }

    private Plot freeFrames(String title, long from, long to) {
        long width = widthFor(to - from);
        List<Slice> slices = result.timeline().slices(from, to, width);
        List<Series> series = new ArrayList<>();
        series.add(series("fewest free", Style.LINE, slices, Slice::fewestFree));
        series.add(series(
                "stalls",
                Style.POINTS,
                slices.stream().filter(slice -> slice.stalls() > 0).toList(),
                _ -> 0));
        series.add(series("most free", Style.LINE, slices, Slice::mostFree));
        List<Slice> ends =
                Stream.of(slices.getFirst(), slices.getLast()).distinct().toList();
        result.watermarks().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .forEach(level -> series.add(series(level.getKey(), Style.DASHED, ends, _ -> level.getValue())));
        return new Plot(
                title,
                "In each " + Spans.text(width) + ". Stalls are marked along the bottom.",
                TIME,
                FRAMES,
                series,
                List.of());
    }

    /** A whole number of the timeline's ticks. */
    private long widthFor(long span) {
        long tick = result.timeline().tickNanos();
        return tick * Math.max(1, Math.ceilDiv(span, SLICES * tick));
    }

    private static Series series(String name, Style style, List<Slice> slices, ToDoubleFunction<Slice> height) {
        return new Series(
                name,
                style,
                slices.stream()
                        .map(slice -> new Point(slice.start() / 1e6, height.applyAsDouble(slice)))
                        .toList());
    }

    private static Series tail(String name, Histogram values) {
        List<Point> points = new ArrayList<>();
        double count = (double) values.getTotalCount();
        for (int step = 1; Math.pow(10, (double) step / POINTS_PER_DECADE) < count; step++) {
            double oneIn = Math.pow(10, (double) step / POINTS_PER_DECADE);
            points.add(new Point(oneIn, values.getValueAtPercentile(100 - 100 / oneIn) / 1e3));
        }
        points.add(new Point(count, values.getMaxValue() / 1e3));
        return new Series(name, Style.LINE, points);
    }
}
