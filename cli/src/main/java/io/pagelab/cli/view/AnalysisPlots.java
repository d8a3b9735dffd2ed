package io.pagelab.cli.view;

import io.pagelab.replay.analysis.Analysis;
import io.pagelab.replay.analysis.Distances.Bin;
import io.pagelab.replay.analysis.FaultCurve;
import io.pagelab.replay.analysis.LogNormalFit;
import io.pagelab.replay.analysis.WorkingSet;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Plot.Axis;
import io.pagelab.report.view.Plot.Mark;
import io.pagelab.report.view.Plot.Point;
import io.pagelab.report.view.Plot.Series;
import io.pagelab.report.view.Plot.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The charts of an analysis. */
record AnalysisPlots(Analysis analysis) {
    private static final String FITTED = "log-normal fit";

    Plot faults() {
        return new Plot(
                "Faults against frames",
                "The knee is the point farthest below the line between the curve's ends.",
                linear("frames"),
                linear("faults"),
                List.of(curve("LRU", Style.LINE, analysis.curve().outline())),
                List.of(knee()));
    }

    Plot fit() {
        List<Series> series = new ArrayList<>(
                List.of(curve("LRU", Style.LINE, analysis.curve().outline())));
        LogNormalFit fit = analysis.fit();
        if (fit != null) {
            series.add(curve(FITTED, Style.DASHED, fit.curve()));
        }
        return new Plot(
                "The trace beside its fit",
                "The same curve on logarithmic axes, with the faults to expect of the fitted generator.",
                logarithmic("frames"),
                logarithmic("faults"),
                series,
                List.of(knee()));
    }

    Plot distances() {
        List<Bin> bins = analysis.distances().histogram();
        List<Series> series = new ArrayList<>(List.of(series("trace", Style.BARS, bins, bins::indexOf, Bin::accesses)));
        LogNormalFit fit = analysis.fit();
        if (fit != null) {
            series.add(series(FITTED, Style.DASHED, fit.histogram(), fit.histogram()::indexOf, Bin::accesses));
        }
        return new Plot(
                "Reuses by distance",
                "Each bar spans twice the distances of the one before, so a log-normal law shows as a bell.",
                new Axis(
                        "distance",
                        false,
                        bins.stream().map(AnalysisPlots::label).toList()),
                linear("accesses"),
                series,
                List.of());
    }

    Plot workingSetOverTime() {
        WorkingSet set = analysis.workingSet();
        return new Plot(
                "Working set over time",
                "With a window of " + Numbers.whole(set.window()) + " accesses. Each point is the peak since the last.",
                linear("access"),
                linear("pages"),
                List.of(series(
                        "working set", Style.LINE, set.samples(), WorkingSet.Sample::access, WorkingSet.Sample::peak)),
                List.of());
    }

    Plot workingSetByWindow() {
        WorkingSet set = analysis.workingSet();
        return new Plot(
                "Working set against window",
                "Averaged over every access, so no window longer than the trace adds to it.",
                logarithmic("window, in accesses"),
                linear("pages"),
                List.of(series(
                        "mean working set",
                        Style.LINE,
                        set.byWindow(),
                        WorkingSet.Window::window,
                        WorkingSet.Window::mean)),
                List.of(new Mark((double) set.window(), "window")));
    }

    private Mark knee() {
        int knee = analysis.curve().knee();
        return new Mark(knee, "knee at " + Numbers.whole(knee));
    }

    private static String label(Bin bin) {
        return Numbers.whole(bin.from()) + (bin.to() > bin.from() ? "-" + Numbers.whole(bin.to()) : "");
    }

    private static Series curve(String name, Style style, List<FaultCurve.Point> points) {
        return series(name, style, points, FaultCurve.Point::frames, FaultCurve.Point::faults);
    }

    private static <T> Series series(
            String name, Style style, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
        return new Series(
                name,
                style,
                items.stream()
                        .map(item -> new Point(x.applyAsDouble(item), y.applyAsDouble(item)))
                        .toList());
    }

    private static Axis linear(String title) {
        return new Axis(title, false, List.of());
    }

    private static Axis logarithmic(String title) {
        return new Axis(title, true, List.of());
    }
}
