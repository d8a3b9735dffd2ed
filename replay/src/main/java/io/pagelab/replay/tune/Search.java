package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Samples the space evenly, and then takes random steps from its best points. It needs no smoothness: a
 * frame more or less shifts every later wake-up, and with it the stalls.
 *
 * <p>The best point mostly lies at the limit on faults, so the search closes in on that from both sides: every other
 * step starts from a point that would be the best, but is just over the limit. For one thread.
 */
final class Search {
    private static final int GRID_POINTS_PER_EVALUATION = 5;
    private static final int FEWEST_EVALUATIONS = 24;
    private static final double SAMPLING_SHARE = 0.2;
    private static final int MOST_PARENTS = 6;
    private static final double LONGEST_HIGH_STRIDE = 0.15;

    /** As shares of the longest. A knob has few rungs. */
    private static final double SHORTEST_STRIDE = 0.05;

    private static final double SHORTEST_KNOB_STRIDE = 0.2;

    /** In a tiny pool, steps soon find nothing new. */
    private static final int STEPS_PER_EVALUATION = 50;

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Visit(double[] point, Trial trial) {}

    private final Trials trials;
    private final Space space;
    private final Objective objective;
    private final Outcome defaults;
    private final int allowance;
    private final DoubleSupplier timeUsed;
    private final UniformRandomProvider random;
    private final List<Visit> visits = new ArrayList<>();

    /** {@code timeUsed} is the share of its time that has passed. */
    Search(Trials trials, Objective objective, long seed, DoubleSupplier timeUsed) {
        this.trials = trials;
        this.space = trials.space();
        this.objective = objective;
        this.defaults = trials.defaults().outcome();
        this.allowance = allowance(space);
        this.timeUsed = timeUsed;
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    /** The most evaluations, that of the defaults included. */
    static int allowance(Space space) {
        return Math.max(FEWEST_EVALUATIONS, space.grid().size() / GRID_POINTS_PER_EVALUATION);
    }

    void run() {
        for (double[] point : latinHypercube((int) (SAMPLING_SHARE * allowance))) {
            if (timeUsed.getAsDouble() < 2 * SAMPLING_SHARE || visits.isEmpty()) {
                visit(point);
            }
        }
        for (int step = 0; step < STEPS_PER_EVALUATION * allowance && progress() < 1 && !visits.isEmpty(); step++) {
            List<Visit> parents = parents(step);
            // Several at first, so that one lucky point does not draw the whole search to itself.
            int choices = Math.clamp(Math.round(MOST_PARENTS * (1 - progress())) + 1, 1, parents.size());
            visit(neighbour(parents.get(random.nextInt(choices))));
        }
    }

    private double progress() {
        return Math.max((double) trials.count() / allowance, timeUsed.getAsDouble());
    }

    /** The most promising first. Where many settings never stall, the turns work toward both ends of that plateau. */
    private List<Visit> parents(int step) {
        boolean even = step % 2 == 0;
        visits.sort(Comparator.comparing(
                Visit::trial, even ? objective.roomyRanking(defaults) : objective.thriftyRanking(defaults)));
        long toBeat = cost(visits.getFirst());
        List<Visit> overTheLimit =
                visits.stream().filter(visit -> cost(visit) < toBeat).toList();
        return even || overTheLimit.isEmpty() ? visits : overTheLimit;
    }

    private long cost(Visit visit) {
        return objective.aim().cost(visit.trial().outcome());
    }

    /** One dimension moves, and each other may. Faults rise with the high watermark, so over the limit that one falls. */
    private double[] neighbour(Visit parent) {
        double[] point = parent.point().clone();
        int surely = random.nextInt(point.length);
        boolean over = !objective.allows(parent.trial().outcome().faults(), defaults.faults());
        for (int dimension = 0; dimension < point.length; dimension++) {
            double step = 0;
            if (dimension == Space.HIGH && over) {
                step = -stride(dimension);
            } else if (dimension == surely || random.nextInt(point.length) == 0) {
                step = random.nextBoolean() ? stride(dimension) : -stride(dimension);
            }
            point[dimension] = Math.clamp(point[dimension] + step, 0, 1);
        }
        return point;
    }

    /** Short and long ones alike. The high watermark spans powers of ten, so its strides are shorter. */
    private double stride(int dimension) {
        double longest = dimension == Space.HIGH ? LONGEST_HIGH_STRIDE : 1;
        return longest
                * Math.pow(space.isKnob(dimension) ? SHORTEST_KNOB_STRIDE : SHORTEST_STRIDE, random.nextDouble());
    }

    private void visit(double[] point) {
        Setting setting = space.at(point);
        if (!trials.has(setting) && progress() < 1) {
            trials.of(setting).ifPresent(trial -> visits.add(new Visit(point, trial)));
        }
    }

    /** Each dimension is cut into as many slices as there are points, and each slice gets one. */
    private double[][] latinHypercube(int count) {
        double[][] points = new double[count][space.dimensions().size()];
        for (int dimension = 0; dimension < points[0].length; dimension++) {
            int[] slices = ArraySampler.shuffle(random, PermutationSampler.natural(count));
            for (int index = 0; index < count; index++) {
                points[index][dimension] = (slices[index] + random.nextDouble()) / count;
            }
        }
        return points;
    }
}
