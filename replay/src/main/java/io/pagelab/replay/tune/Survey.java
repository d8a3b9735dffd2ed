package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The surroundings of the search's best point, for a reader. Where time ran out, there are gaps.
 *
 * @param plane the centre with other low and high watermarks
 * @param effects the largest first
 */
public record Survey(Trial centre, List<Trial> plane, List<Effect> effects) {
    private static final int PLANE_STEPS = 8;
    private static final int SWEEP_STEPS = 5;

    /** About as many as a survey takes. */
    static final int EVALUATIONS = 75;

    /** How far cost and faults range as one key goes through its values, and the others stay at the centre. */
    public record Effect(String key, long leastCost, long mostCost, long leastFaults, long mostFaults) {
        public long swing() {
            return mostCost - leastCost;
        }
    }

    static Survey around(Trial centre, Trials trials, Aim aim, BooleanSupplier hasTime) {
        Space space = trials.space();
        List<List<Setting>> sweeps = IntStream.range(0, space.dimensions().size())
                .mapToObj(dimension -> space.sweep(anchor(centre, space), dimension, SWEEP_STEPS))
                .toList();
        List<Setting> plane = plane(space, centre.setting());
        List<Setting> all = Stream.concat(sweeps.stream().flatMap(List::stream), plane.stream())
                .toList();
        Function<List<Setting>, List<Trial>> inTime = settings -> settings.stream()
                .filter(setting -> trials.has(setting) || hasTime.getAsBoolean())
                .flatMap(setting -> trials.of(setting, all.stream()).stream())
                .toList();
        List<Effect> effects = new ArrayList<>();
        for (int dimension = 0; dimension < sweeps.size(); dimension++) {
            List<Trial> sweep = new ArrayList<>(inTime.apply(sweeps.get(dimension)));
            if (!sweep.isEmpty()) {
                sweep.add(centre);
                effects.add(effect(space.dimensions().get(dimension), sweep, aim));
            }
        }
        effects.sort(Comparator.comparingLong(Effect::swing).reversed());
        return new Survey(centre, inTime.apply(plane), effects);
    }

    /** The defaults, which may be the centre, can lie closer together than any levels of the space. */
    private static Setting anchor(Trial centre, Space space) {
        Levels levels = centre.setting().levels();
        return levels.low() >= space.lowestLow() && levels.high() > levels.low()
                ? centre.setting()
                : space.withLevels(centre.setting(), levels.low(), Math.max(levels.high(), space.highAt(0)));
    }

    private static Effect effect(String key, List<Trial> sweep, Aim aim) {
        LongSummaryStatistics costs =
                sweep.stream().map(Trial::outcome).mapToLong(aim::cost).summaryStatistics();
        LongSummaryStatistics faults =
                sweep.stream().map(Trial::outcome).mapToLong(Outcome::faults).summaryStatistics();
        return new Effect(key, costs.getMin(), costs.getMax(), faults.getMin(), faults.getMax());
    }

    /** The centre takes the place of the nearest row and column, and comes first. */
    private static List<Setting> plane(Space space, Setting centre) {
        Levels levels = centre.levels();
        List<Integer> rungs = IntStream.range(0, PLANE_STEPS)
                .mapToObj(step -> space.highAt(step / (PLANE_STEPS - 1.0)))
                .toList();
        List<Integer> lows = rungs.stream().map(rung -> rung * 3 / 4).toList();
        List<Setting> plane = new ArrayList<>(List.of(centre));
        for (int high : including(rungs, levels.high())) {
            for (int low : including(lows, levels.low())) {
                if (low >= space.lowestLow() && low < high && (low != levels.low() || high != levels.high())) {
                    plane.add(space.withLevels(centre, low, high));
                }
            }
        }
        return plane;
    }

    private static List<Integer> including(List<Integer> rungs, int level) {
        int nearest = Collections.min(rungs, Comparator.comparingInt(rung -> Math.abs(rung - level)));
        return rungs.stream()
                .map(rung -> rung == nearest ? level : rung)
                .distinct()
                .toList();
    }
}
