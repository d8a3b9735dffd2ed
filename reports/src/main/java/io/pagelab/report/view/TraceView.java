package io.pagelab.report.view;

import io.pagelab.report.result.FaultCount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** The replays of one trace. */
public final class TraceView {
    private static final String OPTIMUM = "opt";
    private static final Set<String> REFERENCE_MODELS = Set.of("lru", OPTIMUM);

    private final List<FaultCount> counts;
    private final Map<String, List<FaultCount>> byPolicy;
    private final List<Long> sizes;

    private TraceView(List<FaultCount> counts) {
        this.counts = counts.stream()
                .sorted(Comparator.comparingLong(FaultCount::frames))
                .toList();
        this.byPolicy = Rows.grouped(this.counts, FaultCount::policy);
        this.sizes = Rows.distinct(this.counts, FaultCount::frames);
    }

    public static List<TraceView> of(List<FaultCount> counts) {
        return Rows.grouped(counts, count -> List.of(count.trace(), count.accesses(), count.distinctPages()))
                .values()
                .stream()
                .map(TraceView::new)
                .toList();
    }

    public String name() {
        return counts.getFirst().trace();
    }

    public String size() {
        FaultCount any = counts.getFirst();
        return Numbers.whole(any.accesses())
                + (any.accesses() == 1 ? " access to " : " accesses to ")
                + Numbers.counted(any.distinctPages(), "distinct page");
    }

    public Table table() {
        List<String> header = List.of(
                "Policy", "Reclaimer", "Frames", "Faults", "Miss ratio", "vs opt", "Write-backs", "Direct reclaims");
        return new Table(header, 2, counts.stream().map(this::cells).toList());
    }

    private List<String> cells(FaultCount count) {
        return List.of(
                count.policy(),
                count.reclaimer(),
                Numbers.whole(count.frames()),
                Numbers.whole(count.faults()),
                Numbers.rounded(100 * missRatio(count)) + "%",
                againstOptimum(count)
                        .map(ratio -> Numbers.fixed(ratio, 2) + "x")
                        .orElse(Numbers.NONE),
                Numbers.whole(count.writeBacks()),
                Numbers.whole(count.directReclaims()));
    }

    public List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        charts.add(chart(
                "Faults by pool size",
                "Lower is better. First touches count as faults.",
                "Faults per 100 accesses",
                (position, count) ->
                        new Chart.Point(position, 100 * missRatio(count), Numbers.rounded(100 * missRatio(count)))));
        if (hasOptimum()) {
            charts.add(chart(
                    "Faults above the optimum",
                    "Lower is better. opt knows the future, so no policy can beat it.",
                    "Extra faults over opt (%)",
                    (position, count) -> {
                        double extra = againstOptimum(count).orElseThrow() - 1;
                        return new Chart.Point(position, 100 * extra, Numbers.percent(extra));
                    }));
        }
        return charts;
    }

    private Chart chart(
            String title, String caption, String unit, BiFunction<Integer, FaultCount, Chart.Point> pointOf) {
        List<Chart.Line> lines = new ArrayList<>();
        byPolicy.forEach((policy, rows) -> lines.add(new Chart.Line(
                policy,
                lines.size(),
                REFERENCE_MODELS.contains(policy),
                rows.stream()
                        .map(count -> pointOf.apply(sizes.indexOf(count.frames()), count))
                        .toList())));
        return new Chart(
                title, caption, "Frames", sizes.stream().map(Numbers::whole).toList(), unit, lines);
    }

    /** Names the pool's policy with the fewest faults, by the geometric mean over the sizes. */
    Optional<Finding> finding() {
        List<String> candidates = byPolicy.keySet().stream()
                .filter(policy -> !REFERENCE_MODELS.contains(policy) && coversAllSizes(policy))
                .sorted(Comparator.comparingDouble(this::meanFaults))
                .toList();
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        double fewest = meanFaults(candidates.getFirst());
        List<String> best = candidates.stream()
                .filter(policy -> meanFaults(policy) <= fewest)
                .toList();
        String text = "On " + name() + ", " + Numbers.listed(best);
        if (best.size() > 1) {
            text += " tie for the fewest faults, with ";
        } else {
            text += candidates.size() > 1 ? " is the best of " + candidates.size() + " policies, with " : " takes ";
        }
        text += hasOptimum()
                ? timesOptimum(fewest) + " times the faults of the optimum"
                : Numbers.rounded(100 * fewest / counts.getFirst().accesses()) + " faults per 100 accesses";
        text += sizes.size() == 1
                ? " at " + Numbers.counted(sizes.getFirst(), "frame") + "."
                : " (geometric mean over " + sizes.size() + " pool sizes).";
        if (hasOptimum() && coversAllSizes("lru")) {
            text += " Exact LRU takes " + timesOptimum(meanFaults("lru")) + " times.";
        }
        return Optional.of(new Finding("Replacement", Finding.Tone.NEUTRAL, text));
    }

    private String timesOptimum(double meanFaults) {
        return Numbers.fixed(meanFaults / meanFaults(OPTIMUM), 2);
    }

    private double meanFaults(String policy) {
        return Math.exp(rowsOf(policy).stream()
                .mapToDouble(count -> Math.log((double) count.faults()))
                .average()
                .orElseThrow());
    }

    private boolean hasOptimum() {
        return coversAllSizes(OPTIMUM);
    }

    private boolean coversAllSizes(String policy) {
        return Rows.distinct(rowsOf(policy), FaultCount::frames).equals(sizes);
    }

    private Optional<Double> againstOptimum(FaultCount count) {
        return rowsOf(OPTIMUM).stream()
                .filter(optimum -> optimum.frames() == count.frames())
                .findFirst()
                .map(optimum -> (double) count.faults() / optimum.faults());
    }

    private List<FaultCount> rowsOf(String policy) {
        return byPolicy.getOrDefault(policy, List.of());
    }

    private static double missRatio(FaultCount count) {
        return (double) count.faults() / count.accesses();
    }
}
