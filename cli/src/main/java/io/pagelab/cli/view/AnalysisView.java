package io.pagelab.cli.view;

import static io.pagelab.report.view.Numbers.counted;
import static io.pagelab.report.view.Numbers.fixed;
import static io.pagelab.report.view.Numbers.percent;
import static io.pagelab.report.view.Numbers.rounded;
import static io.pagelab.report.view.Numbers.whole;

import io.pagelab.replay.analysis.Analysis;
import io.pagelab.replay.analysis.Distances;
import io.pagelab.replay.analysis.FaultCurve;
import io.pagelab.replay.analysis.LogNormalFit;
import io.pagelab.replay.analysis.WorkingSet;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shows an analysis.
 *
 * @param sizes where to list the curve; empty for everywhere in the fields, and for a few sizes in the table
 */
public record AnalysisView(Analysis analysis, List<Long> sizes, int pageSize) {
    private static final List<String> BYTE_UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

    public Map<String, @Nullable Object> fields() {
        FaultCurve curve = analysis.curve();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("trace", analysis.trace());
        fields.put("accesses", curve.accesses());
        fields.put("distinctPages", curve.distinctPages());
        fields.put("knee", curve.knee());
        fields.put("distances", analysis.distances());
        fields.put("workingSet", analysis.workingSet());
        LogNormalFit fit = analysis.fit();
        fields.put("fit", fit == null ? null : fieldsOf(fit));
        fields.put("curve", sizes.isEmpty() ? curve.listing() : curve.at(sizes));
        return fields;
    }

    private static Map<String, Object> fieldsOf(LogNormalFit fit) {
        Map<String, Object> fields = new LinkedHashMap<>(Json.fieldsOf(fit));
        fields.put("quality", fit.quality().name().toLowerCase(Locale.ROOT));
        return fields;
    }

    public Document document() {
        FaultCurve curve = analysis.curve();
        AnalysisPlots plots = new AnalysisPlots(analysis);
        List<Section> sections = List.of(
                new Section(
                        "Faults of LRU",
                        "Exact at every size: with n frames, LRU hits just the accesses at a stack distance below n.",
                        List.of(plots.faults(), plots.fit(), curveTable())),
                new Section(
                        "Stack distances",
                        "An access's distance is the number of other pages used since the last use of its page.",
                        List.of(plots.distances())),
                new Section(
                        "Working set",
                        "The distinct pages in a window of the latest accesses.",
                        List.of(plots.workingSetOverTime(), plots.workingSetByWindow())));
        List<String> notes = new ArrayList<>(List.of(analysis.trace() + ": " + whole(curve.accesses()) + " accesses to "
                + counted(curve.distinctPages(), "distinct page") + "."));
        if (sizes.isEmpty() && curve.listingStep() > 1) {
            notes.add("With so many pages, the JSON lists the curve in steps of " + whole(curve.listingStep())
                    + " frames; --frames gives any other size.");
        }
        return new Document("Analysis of " + analysis.trace(), findings(), notes, sections);
    }

    private List<Finding> findings() {
        LogNormalFit fit = analysis.fit();
        if (fit == null) {
            String text = "No page is used twice, so every access faults at any size, and there is nothing to fit.";
            return List.of(new Finding("Distances", Tone.DOUBTFUL, text), aboutWorkingSet());
        }
        return List.of(
                aboutKnee(),
                aboutDistances(),
                aboutWorkingSet(),
                aboutFit(fit),
                new Finding("Generator", Tone.NEUTRAL, fit.generator()));
    }

    private Finding aboutKnee() {
        FaultCurve curve = analysis.curve();
        int knee = curve.knee();
        return new Finding(
                "Knee",
                Tone.NEUTRAL,
                counted(knee, "frame") + " (" + memory(knee) + "), where LRU misses "
                        + missRatio(curve.faultsWith(knee)) + " of the accesses. No size can miss less than "
                        + missRatio(curve.distinctPages()) + ", the first touches.");
    }

    private Finding aboutDistances() {
        Distances distances = analysis.distances();
        return new Finding(
                "Distances",
                Tone.NEUTRAL,
                "Half of the reuses are within " + whole(distances.median()) + ", 90% within " + whole(distances.p90())
                        + " and 99% within " + whole(distances.p99()) + "; the mean is " + fixed(distances.mean(), 1)
                        + ".");
    }

    private Finding aboutWorkingSet() {
        WorkingSet set = analysis.workingSet();
        return new Finding(
                "Working set",
                Tone.NEUTRAL,
                "A window of " + whole(set.window()) + " accesses holds " + fixed(set.mean(), 1)
                        + " pages on average, and " + whole(set.peak()) + " (" + memory(set.peak()) + ") at most.");
    }

    private static Finding aboutFit(LogNormalFit fit) {
        String figures = " The curves differ by up to " + percent(fit.gap())
                + " of the reuses, and by a factor of up to " + fixed(fit.factor(), 2) + ".";
        String topic = "Log-normal fit";
        return switch (fit.quality()) {
            case GOOD -> new Finding(topic, Tone.GOOD, "Good." + figures);
            case ROUGH -> new Finding(topic, Tone.DOUBTFUL, "Rough." + figures);
            case POOR -> new Finding(topic, Tone.BAD, "Poor: the generator is no stand-in for this trace." + figures);
        };
    }

    private Table curveTable() {
        FaultCurve curve = analysis.curve();
        int knee = curve.knee();
        List<List<Cell>> rows = (sizes.isEmpty() ? curve.digest() : curve.at(sizes))
                .stream()
                        .map(point -> List.of(
                                Cell.showing((point.frames() == knee ? "knee: " : "") + whole(point.frames()))
                                        .with("", point.frames()),
                                Cell.showing(memory(point.frames())).with("bytes", (double) point.frames() * pageSize),
                                Cell.whole(point.faults()),
                                Cell.showing(missRatio(point.faults()))
                                        .with("", (double) point.faults() / (double) curve.accesses())))
                        .toList();
        return Table.of(List.of("frames", "memory", "faults", "miss ratio"), 0, rows);
    }

    private String missRatio(long faults) {
        return rounded(100.0 * (double) faults / (double) analysis.curve().accesses()) + "%";
    }

    private String memory(long frames) {
        double amount = (double) frames * pageSize;
        int unit = Math.min(Math.getExponent(amount) / 10, BYTE_UNITS.size() - 1);
        return rounded(Math.scalb(amount, -10 * unit)) + " " + BYTE_UNITS.get(unit);
    }
}
