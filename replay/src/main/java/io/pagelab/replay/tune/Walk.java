package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * The random part of a {@link Search}: where it has been, and where it goes next.
 *
 * <p>The best point mostly lies at the limit on faults, so the walk closes in on that from both sides: every other
 * step starts from a point that would be the best, but is just over the limit. For one thread.
 */
final class Walk {
    private static final int MOST_PARENTS = 6;
    private static final double LONGEST_HIGH_STRIDE = 0.15;

    /** As shares of the longest. A knob has few rungs. */
    private static final double SHORTEST_STRIDE = 0.05;

    private static final double SHORTEST_KNOB_STRIDE = 0.2;

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Visit(double[] point, Trial trial) {}

    private final Space space;
    private final Objective objective;
    private final Outcome defaults;
    private final RestorableUniformRandomProvider random;
    private final List<Visit> visits = new ArrayList<>();
    private int steps;

    Walk(Space space, Objective objective, Outcome defaults, long seed) {
        this.space = space;
        this.objective = objective;
        this.defaults = defaults;
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    /** It takes the steps that this walk would, as long as no new visit is among the most promising. */
    Walk copy() {
        var copy = new Walk(space, objective, defaults, 0);
        copy.random.restoreState(random.saveState());
        copy.visits.addAll(visits);
        copy.steps = steps;
        return copy;
    }

    void visited(double[] point, Trial trial) {
        visits.add(new Visit(point, trial));
    }

    boolean hasVisits() {
        return !visits.isEmpty();
    }

    int steps() {
        return steps;
    }

    /** The next point. {@code progress} is the share of the search that is over. */
    double[] step(double progress) {
        List<Visit> parents = parents(steps++);
        // Several at first, so that one lucky point does not draw the whole search to itself.
        int choices = Math.clamp(Math.round(MOST_PARENTS * (1 - progress)) + 1, 1, parents.size());
        return neighbour(parents.get(random.nextInt(choices)));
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

    /** Each dimension is cut into as many slices as there are points, and each slice gets one. */
    double[][] latinHypercube(int count) {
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
