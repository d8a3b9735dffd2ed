package io.pagelab.replay.analysis;

import io.pagelab.replay.workload.LogNormalDepth;
import java.util.Arrays;

/**
 * The LRU faults to expect of the {@code lognormal} generator, without running it.
 *
 * <p>While the stack holds s pages, an access is a first touch with chance r(s) = 1 - (1 - fresh) F(s), where F(s) is
 * the chance of a depth below s. So the stack stays that high for 1 / r(s) accesses, and their sum T(n) over s below n
 * is the time to reach n pages. With n frames, all reuses hit until T(n). From then until the stack is full, a share
 * (1 - fresh) F(n) of the accesses hit, and after that a share F(n) / F(all pages).
 */
final class ExpectedCurve {
    private static final int BISECTIONS = 50;

    private final int[] sizes;
    private final double accesses;
    private final double[] chanceBelowSize;

    /** F in the middle of the stack heights from the size before up to each size. It stands for all of them. */
    private final double[] chanceOnTheWay;

    private final double fresh;

    /** {@code sizes} ascend from 1 to the number of pages. */
    ExpectedCurve(LogNormalDepth law, int[] sizes, long accesses) {
        this.sizes = sizes;
        this.accesses = (double) accesses;
        chanceBelowSize = Arrays.stream(sizes).mapToDouble(law::chanceBelow).toArray();
        chanceOnTheWay = new double[sizes.length];
        for (int i = 1; i < sizes.length; i++) {
            chanceOnTheWay[i] = law.chanceBelow((sizes[i - 1] + sizes[i] - 1) / 2.0);
        }
        fresh = leastFreshShare();
    }

    /** The least share of forced first touches with which all the pages appear in time. */
    double fresh() {
        return fresh;
    }

    /** For each size. */
    double[] faults() {
        int last = sizes.length - 1;
        double[] timeToReach = timesToReach(fresh);
        double timeWhenFull = accesses - timeToReach[last];
        double[] faults = new double[sizes.length];
        for (int i = 0; i < last; i++) {
            double hitsWhileGrowing = (1 - fresh) * chanceBelowSize[i] * (timeToReach[last] - timeToReach[i]);
            double shareWhenFull =
                    chanceBelowSize[last] < Double.MIN_NORMAL ? 0 : chanceBelowSize[i] / chanceBelowSize[last];
            faults[i] = accesses - (timeToReach[i] - sizes[i]) - hitsWhileGrowing - shareWhenFull * timeWhenFull;
        }
        faults[last] = sizes[last];
        return faults;
    }

    private double leastFreshShare() {
        if (fillsInTime(0)) {
            return 0;
        }
        double tooLow = 0;
        double enough = sizes[sizes.length - 1] / accesses;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (tooLow + enough) / 2;
            if (fillsInTime(middle)) {
                enough = middle;
            } else {
                tooLow = middle;
            }
        }
        return enough;
    }

    private boolean fillsInTime(double freshShare) {
        return timesToReach(freshShare)[sizes.length - 1] <= accesses;
    }

    private double[] timesToReach(double freshShare) {
        double[] times = new double[sizes.length];
        times[0] = 1;
        for (int i = 1; i < sizes.length; i++) {
            double firstTouchChance = freshShare + (1 - freshShare) * (1 - chanceOnTheWay[i]);
            times[i] = times[i - 1] + (sizes[i] - sizes[i - 1]) / firstTouchChance;
        }
        return times;
    }
}
