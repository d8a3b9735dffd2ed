package io.pagelab.report.view;

import io.pagelab.report.result.FaultCount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The replays of one trace. */
public final class TraceView {
    static final String FAULTS = "Faults per 100 accesses";
    static final String EXTRA_FAULTS = "Extra faults over the optimum, %";

    /** More lines than this hide each other. */
    private static final int MOST_LINES = 7;

    private final List<FaultCount> counts;
    private final Map<String, List<FaultCount>> byPolicy;
    private final List<Long> sizes;
    private final PolicyRanking ranking;

    private TraceView(List<FaultCount> counts) {
        this.counts = counts.stream()
                .sorted(Comparator.comparingLong(FaultCount::frames))
                .toList();
        this.byPolicy = Rows.grouped(this.counts, FaultCount::policy);
        this.sizes = Rows.distinct(this.counts, FaultCount::frames);
        this.ranking = new PolicyRanking(this.counts);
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
        return Table.of(header, 2, counts.stream().map(this::cells).toList());
    }

    private List<Cell> cells(FaultCount count) {
        return List.of(
                Cell.plain(count.policy()),
                Cell.plain(count.reclaimer()),
                Cell.whole(count.frames()),
                Cell.whole(count.faults()),
                Cell.number(missRatio(count), ratio -> Numbers.rounded(100 * ratio) + "%"),
                Cell.number(againstOptimum(count), ratio -> Numbers.fixed(ratio, 2) + "x"),
                Cell.whole(count.writeBacks()),
                Cell.whole(count.directReclaims()));
    }

    PolicyRanking ranking() {
        return ranking;
    }

    /** Lines need two sizes. A ranking needs two policies, unless it is all that there is to draw. */
    public List<Graphic> charts() {
        List<Graphic> charts = new ArrayList<>();
        Bars ranked = ranking.all();
        if (ranked.bars().size() > (sizes.size() == 1 ? 0 : 1)) {
            charts.add(ranked);
        }
        if (sizes.size() > 1) {
            charts.add(chart("Faults by pool size", "First touches count as faults.", FAULTS, TraceView::missRatio));
            if (ranking.hasOptimum()) {
                charts.add(chart(
                        "Faults above the optimum",
                        "opt knows the future, so no policy can beat it.",
                        EXTRA_FAULTS,
                        count -> againstOptimum(count) - 1));
            }
        }
        return charts;
    }

    private Chart chart(String title, String remark, String unit, ToDoubleFunction<FaultCount> share) {
        Function<FaultCount, Chart.Point> pointOf = count -> {
            double value = 100 * share.applyAsDouble(count);
            return new Chart.Point(sizes.indexOf(count.frames()), value, Numbers.rounded(value));
        };
        List<Chart.Line> lines = new ArrayList<>();
        byPolicy.forEach((policy, rows) -> {
            if (byPolicy.size() <= MOST_LINES || ranking.standsOut(policy)) {
                lines.add(new Chart.Line(
                        policy,
                        lines.size(),
                        PolicyRanking.isReferenceModel(policy),
                        rows.stream().map(pointOf).toList()));
            }
        });
        String caption = "Lower is better. " + remark
                + (lines.size() < byPolicy.size() ? " Only the best policies and the worst are drawn." : "");
        return new Chart(
                title, caption, "Frames", sizes.stream().map(Cell::whole).toList(), unit, lines);
    }

    /** NaN where the optimum is not known. */
    private double againstOptimum(FaultCount count) {
        return byPolicy.getOrDefault(PolicyRanking.OPTIMUM, List.of()).stream()
                .filter(optimum -> optimum.frames() == count.frames())
                .mapToDouble(optimum -> (double) count.faults() / optimum.faults())
                .findFirst()
                .orElse(Double.NaN);
    }

    private static double missRatio(FaultCount count) {
        return (double) count.faults() / count.accesses();
    }
}
