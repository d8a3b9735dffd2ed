package io.pagelab.cli.view;

import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Levels;
import io.pagelab.replay.tune.Survey;
import io.pagelab.replay.tune.Trial;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.HeatMap;
import io.pagelab.report.view.Intervals;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Plot;
import io.pagelab.tune.Contest;
import io.pagelab.tune.Tuning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The charts of a tuning. */
final class TuningPlots {
    /** Settings with more extra faults than this, or than three times the limit, would squeeze the others into a corner. */
    private static final double MOST_PLOTTED_FAULTS = 0.1;

    private final Tuning tuning;
    private final Aim aim;
    private final Trial defaults;
    private final double nanosPerUnit;
    private final String costTitle;

    TuningPlots(Tuning tuning) {
        this.tuning = tuning;
        aim = tuning.objective().aim();
        defaults = tuning.screening().defaults();
        boolean small = tuning.screening().trials().stream().allMatch(trial -> aim.cost(trial.outcome()) < 5_000_000);
        nanosPerUnit = small ? 1e3 : 1e6;
        costTitle = TuningWords.capitalised(aim.costName()) + (small ? ", us" : ", ms");
    }

    static String nameOf(Contest contest, Tuning tuning) {
        Levels levels = contest.finalist().setting().levels();
        return (tuning.contests().indexOf(contest) + 1) + ": " + Numbers.whole(levels.low()) + " to "
                + Numbers.whole(levels.high());
    }

    Intervals changes() {
        return new Intervals(
                "Live pairs",
                "Further left is better. A finalist is improved if its whole interval lies below 0, and its estimate beyond the limit.",
                "Change in " + aim.costName() + ", %",
                tuning.contests().stream()
                        .filter(contest -> !contest.pairs().isEmpty())
                        .map(contest -> new Intervals.Entry(
                                nameOf(contest, tuning),
                                100 * contest.change().slowdown(),
                                100 * contest.change().low(),
                                100 * contest.change().high(),
                                -100 * Contest.THRESHOLD,
                                contest.isConfirmed() ? Finding.Tone.GOOD : Finding.Tone.NEUTRAL,
                                TuningWords.bounded(contest.change())))
                        .toList());
    }

    List<Block> fronts() {
        double limit = tuning.objective().extraFaults();
        double most = Math.max(MOST_PLOTTED_FAULTS, 3 * limit);
        List<Trial> shown = tuning.screening().trials().stream()
                .filter(trial -> extraFaults(trial) <= most)
                .toList();
        String caption = "Settings with up to " + Numbers.whole(Math.round(100 * most)) + "% more faults.";
        return List.of(
                front(
                        "Pareto front against faults",
                        caption,
                        "More faults than the defaults, %",
                        trial -> 100 * extraFaults(trial),
                        shown,
                        List.of(new Plot.Mark(100 * limit, "the limit"))),
                front(
                        "Pareto front against memory held free",
                        caption,
                        "Free on average, % of the pool",
                        trial -> 100
                                * trial.outcome().meanFreeFrames()
                                / tuning.scenario().frames(),
                        shown,
                        List.of()));
    }

    HeatMap heatMap() {
        Survey survey = tuning.screening().survey();
        List<Integer> lows = rungs(survey, Levels::low);
        List<Integer> highs = rungs(survey, Levels::high);
        return new HeatMap(
                "Low against high",
                "The other settings stay at the search's best. Lighter is better.",
                costTitle,
                new HeatMap.Axis(
                        "High watermark, free frames",
                        highs.stream().map(Cell::whole).toList()),
                new HeatMap.Axis("Low watermark", lows.stream().map(Cell::whole).toList()),
                survey.plane().stream()
                        .map(trial -> new HeatMap.Tile(
                                highs.indexOf(trial.setting().levels().high()),
                                lows.indexOf(trial.setting().levels().low()),
                                cost(trial),
                                TuningWords.cost(aim, trial.outcome()) + ", " + TuningWords.change(extraFaults(trial))
                                        + " faults",
                                !tuning.objective()
                                        .allows(
                                                trial.outcome().faults(),
                                                defaults.outcome().faults()),
                                trial.equals(survey.centre()) ? "the search's best" : ""))
                        .toList(),
                "over the limit on faults");
    }

    private static List<Integer> rungs(Survey survey, Function<Levels, Integer> level) {
        return survey.plane().stream()
                .map(trial -> level.apply(trial.setting().levels()))
                .distinct()
                .sorted()
                .toList();
    }

    private Plot front(
            String title,
            String caption,
            String xTitle,
            ToDoubleFunction<Trial> x,
            List<Trial> shown,
            List<Plot.Mark> marks) {
        Function<Trial, Plot.Point> placed = trial -> new Plot.Point(x.applyAsDouble(trial), cost(trial));
        List<Plot.Point> all = shown.stream()
                .map(placed)
                .sorted(Comparator.comparingDouble(Plot.Point::x).thenComparingDouble(Plot.Point::y))
                .toList();
        List<Plot.Point> front = new ArrayList<>();
        for (Plot.Point point : all) {
            if (front.isEmpty() || point.y() < front.getLast().y()) {
                front.add(point);
            }
        }
        // The other points would hide these two.
        List<Plot.Point> named = List.of(placed.apply(defaults), placed.apply(tuning.chosen()));
        List<Plot.Point> others =
                all.stream().filter(point -> !named.contains(point)).toList();
        List<Plot.Series> series = new ArrayList<>(List.of(
                new Plot.Series("tried", Plot.Style.POINTS, others),
                new Plot.Series("front", Plot.Style.STEPS, front),
                new Plot.Series("defaults", Plot.Style.POINTS, List.of(placed.apply(defaults)))));
        tuning.winner()
                .ifPresent(winner -> series.add(
                        new Plot.Series("chosen", Plot.Style.POINTS, List.of(placed.apply(winner.finalist())))));
        return new Plot(
                title,
                caption,
                new Plot.Axis(xTitle, false, List.of()),
                new Plot.Axis(costTitle, false, List.of()),
                series,
                marks);
    }

    private double cost(Trial trial) {
        return aim.cost(trial.outcome()) / nanosPerUnit;
    }

    private double extraFaults(Trial trial) {
        return TuningWords.growth(
                (double) defaults.outcome().faults(), (double) trial.outcome().faults());
    }
}
