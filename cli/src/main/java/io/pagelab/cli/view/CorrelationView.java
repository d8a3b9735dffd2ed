package io.pagelab.cli.view;

import io.pagelab.correlate.Correlation;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.Spans;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Shows how virtual time ranked a reclaimer's settings against the live runs. */
public record CorrelationView(Correlation correlation, long seed, List<String> notes) {
    private static final double NANOS_PER_MILLI = 1e6;

    /** A logarithmic axis has no zero. */
    private static final double LEAST_MILLIS = 0.001;

    private record Figure(String name, String field, ToDoubleFunction<Outcome> value) {}

    private static final Figure STALL_TIME = new Figure("stall time", "stallTime", Outcome::stallNanos);
    private static final List<Figure> FIGURES = List.of(
            STALL_TIME,
            new Figure("stalls", "directReclaims", Outcome::directReclaims),
            new Figure("faults", "faults", Outcome::faults),
            new Figure("p99", "p99", Outcome::p99Nanos),
            new Figure("throughput", "throughput", Outcome::throughput));

    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("reclaimer", correlation.reclaimer());
        fields.put("policy", correlation.policy());
        fields.put("method", method());
        fields.put("seed", seed);
        fields.put("notes", notes);
        FIGURES.forEach(figure -> fields.put(figure.field(), numbers(figure)));
        fields.put(
                "rows",
                correlation.samples().stream().map(CorrelationView::sample).toList());
        return fields;
    }

    public Document document() {
        List<String> remarks = new ArrayList<>(List.of(method()));
        remarks.addAll(notes);
        List<Block> blocks = List.of(plot(), table());
        return new Document(
                "Virtual time against live runs",
                List.of(finding()),
                remarks,
                List.of(new Section("Does virtual time rank settings as live runs do?", "", blocks)));
    }

    private String method() {
        Scenario scenario = correlation.scenario();
        return String.format(
                Locale.ROOT,
                "The defaults and settings drawn at random (seed %d) from those that tune searches each ran once in"
                        + " virtual time, and twice live on %d processors in shuffled order. A run is %,d operations"
                        + " over %s of %s, at %s, from %s in %,d frames under %s. The store is %s. Predicted is Spearman's rank"
                        + " correlation of the virtual run with the mean of the live ones, and repeated is that of the"
                        + " two live runs. The ratio is the median of virtual over live, where neither is zero.",
                seed,
                Runtime.getRuntime().availableProcessors(),
                scenario.operations(),
                Spans.text(scenario.lengthNanos()),
                scenario.excerpt().describe(),
                scenario.arrivals().describe(),
                Numbers.counted(scenario.threads(), "thread"),
                scenario.frames(),
                correlation.policy(),
                scenario.store().describe());
    }

    private Map<String, @Nullable Double> numbers(Figure figure) {
        Map<String, @Nullable Double> numbers = new LinkedHashMap<>();
        numbers.put("predicted", orNull(correlation.predicted(figure.value())));
        numbers.put("repeated", orNull(correlation.repeated(figure.value())));
        numbers.put("ratio", orNull(correlation.ratio(figure.value())));
        return numbers;
    }

    private static Map<String, Object> sample(Correlation.Sample sample) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("keys", sample.setting().keys());
        fields.put("virtual", sample.virtual());
        fields.put("live", List.of(sample.firstLive(), sample.secondLive()));
        return fields;
    }

    private Finding finding() {
        double predicted = correlation.predicted(STALL_TIME.value());
        double repeated = correlation.repeated(STALL_TIME.value());
        String settings = Numbers.counted(correlation.samples().size(), "setting");
        if (Double.isNaN(predicted)) {
            return new Finding(
                    correlation.reclaimer(),
                    Finding.Tone.DOUBTFUL,
                    "Live or in virtual time, all " + settings + " stalled alike, so there is nothing to rank.");
        }
        boolean good = predicted >= Correlation.GOOD_ENOUGH;
        boolean noisy = !(repeated >= Correlation.GOOD_ENOUGH);
        return new Finding(
                correlation.reclaimer(),
                good ? Finding.Tone.GOOD : noisy ? Finding.Tone.DOUBTFUL : Finding.Tone.BAD,
                "Over " + settings + ", virtual and live stall time have a rank correlation of "
                        + cell(predicted).text()
                        + (good ? "" : ", below the " + Correlation.GOOD_ENOUGH + " that screening needs") + ". "
                        + (noisy
                                ? "The live runs do not repeat each other well; a quieter machine or a longer --time may help."
                                : "The live runs repeat each other at "
                                        + cell(repeated).text() + "."));
    }

    private Table table() {
        List<List<Cell>> rows = FIGURES.stream()
                .map(figure -> List.of(
                        Cell.plain(figure.name()),
                        cell(correlation.predicted(figure.value())),
                        cell(correlation.repeated(figure.value())),
                        cell(correlation.ratio(figure.value()))))
                .toList();
        return Table.of(List.of("figure", "predicted", "repeated", "ratio"), 1, rows);
    }

    private Plot plot() {
        return new Plot(
                "Stall time of each setting",
                "A run with less than a microsecond of stalls is drawn at one.",
                new Plot.Axis("virtual, ms", true, List.of()),
                new Plot.Axis("live, ms", true, List.of()),
                List.of(
                        series("first run", Correlation.Sample::firstLive),
                        series("second run", Correlation.Sample::secondLive)),
                List.of());
    }

    private Plot.Series series(String name, Function<Correlation.Sample, Outcome> live) {
        return new Plot.Series(
                name,
                Plot.Style.POINTS,
                correlation.samples().stream()
                        .map(sample -> new Plot.Point(millis(sample.virtual()), millis(live.apply(sample))))
                        .toList());
    }

    private static double millis(Outcome outcome) {
        return Math.max(LEAST_MILLIS, outcome.stallNanos() / NANOS_PER_MILLI);
    }

    private static Cell cell(double number) {
        return Cell.number(number, value -> Numbers.fixed(value, 2));
    }

    private static @Nullable Double orNull(double number) {
        return Double.isNaN(number) ? null : number;
    }
}
