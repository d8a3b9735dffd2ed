package io.pagelab.replay.tune;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Samples the space evenly, and then takes a {@link Walk} from its best points. It needs no smoothness: a frame more or
 * less shifts every later wake-up, and with it the stalls. For one thread.
 */
final class Search {
    private static final int GRID_POINTS_PER_EVALUATION = 5;
    private static final int FEWEST_EVALUATIONS = 24;
    private static final double SAMPLING_SHARE = 0.2;

    /** In a tiny pool, steps soon find nothing new. */
    private static final int STEPS_PER_EVALUATION = 50;

    private final Trials trials;
    private final Space space;
    private final int allowance;
    private final DoubleSupplier timeUsed;
    private final Walk walk;

    /** {@code timeUsed} is the share of its time that has passed. */
    Search(Trials trials, Objective objective, long seed, DoubleSupplier timeUsed) {
        this.trials = trials;
        this.space = trials.space();
        this.allowance = allowance(space);
        this.timeUsed = timeUsed;
        this.walk = new Walk(space, objective, trials.defaults().outcome(), seed);
    }

    /** The most evaluations, that of the defaults included. */
    static int allowance(Space space) {
        return Math.max(FEWEST_EVALUATIONS, space.grid().size() / GRID_POINTS_PER_EVALUATION);
    }

    void run() {
        double[][] samples = walk.latinHypercube((int) (SAMPLING_SHARE * allowance));
        for (double[] point : samples) {
            if (timeUsed.getAsDouble() < 2 * SAMPLING_SHARE || !walk.hasVisits()) {
                visit(point, Arrays.stream(samples).map(space::at));
            }
        }
        while (goesOn(walk, trials.count())) {
            double[] point = walk.step(progress(trials.count()));
            visit(point, guessesAfter(space.at(point)));
        }
    }

    private boolean goesOn(Walk someWalk, int evaluations) {
        return someWalk.hasVisits() && someWalk.steps() < STEPS_PER_EVALUATION * allowance && progress(evaluations) < 1;
    }

    private double progress(int evaluations) {
        return Math.max((double) evaluations / allowance, timeUsed.getAsDouble());
    }

    /** The settings that the walk would try next, if neither this one nor they turned out to be promising. */
    private Stream<Setting> guessesAfter(Setting current) {
        Walk ahead = walk.copy();
        int tried = trials.count();
        Set<Setting> pending = new HashSet<>(Set.of(current));
        return Stream.generate(() -> progress(tried + pending.size()))
                .takeWhile(_ -> goesOn(ahead, tried + pending.size()))
                .map(progress -> space.at(ahead.step(progress)))
                .filter(setting -> !trials.has(setting) && pending.add(setting));
    }

    private void visit(double[] point, Stream<Setting> likelyNext) {
        Setting setting = space.at(point);
        if (!trials.has(setting) && progress(trials.count()) < 1) {
            trials.of(setting, likelyNext).ifPresent(trial -> walk.visited(point, trial));
        }
    }
}
