package io.pagelab.replay.tune;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Chooses the few settings that are worth a live run. The best one mostly lies right at the limit on faults, and may
 * cross it on the rest of the trace, so the best at stricter limits come along. Among equals the model cannot tell how
 * much room real threads need, so the roomiest comes along too.
 */
final class Finalists {
    private static final double[] SHARES_OF_THE_LIMIT = {1, 0.75, 0.4};

    private Finalists() {}

    /** The best first. None if no trial promises more than the defaults. */
    static List<Trial> of(Trials trials, Objective objective, BooleanSupplier hasTime) {
        Aim aim = objective.aim();
        Trial defaults = trials.defaults();
        Set<Trial> chosen = new LinkedHashSet<>(List.of(plain(trials.best(objective), trials, objective, hasTime)));
        for (double share : SHARES_OF_THE_LIMIT) {
            var stricter = new Objective(aim, share * objective.extraFaults());
            Trial best = Collections.min(trials.all(), stricter.roomyRanking(defaults.outcome()));
            chosen.add(plain(best, trials, stricter, hasTime));
        }
        return chosen.stream()
                .filter(trial -> isPromising(trial, defaults, aim))
                .toList();
    }

    /** Puts back each knob whose change gains nothing. */
    static Trial plain(Trial trial, Trials trials, Objective objective, BooleanSupplier hasTime) {
        Space space = trials.space();
        long defaultFaults = trials.defaults().outcome().faults();
        long cost = objective.aim().cost(trial.outcome());
        Trial plain = trial;
        for (int dimension = 0; dimension < space.dimensions().size(); dimension++) {
            if (space.isKnob(dimension) && hasTime.getAsBoolean()) {
                plain = trials.of(space.reset(plain.setting(), dimension))
                        .filter(reset -> objective.aim().cost(reset.outcome()) <= cost
                                && objective.allows(reset.outcome().faults(), defaultFaults))
                        .orElse(plain);
            }
        }
        return plain;
    }

    /** Defaults that never stall in the model may do so live, and more room is then the remedy to try. */
    private static boolean isPromising(Trial trial, Trial defaults, Aim aim) {
        long cost = aim.cost(trial.outcome());
        return cost < aim.cost(defaults.outcome())
                || (cost == 0
                        && trial.setting().levels().room()
                                > defaults.setting().levels().room());
    }
}
