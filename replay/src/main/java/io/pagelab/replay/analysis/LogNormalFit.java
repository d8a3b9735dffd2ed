package io.pagelab.replay.analysis;

import java.util.List;

/**
 * The {@code lognormal} generator that comes closest to a trace's LRU curve, and how close that is.
 *
 * @param generator a word that names it as a workload
 * @param gap the greatest difference between the two curves, as a share of the reuses: the Kolmogorov-Smirnov distance
 *     between the real and the fitted stack distances
 * @param factor the greatest ratio between the two curves, which shows a wrong tail that the gap would hide
 * @param histogram the distances to expect of the generator, in the bins of the trace's
 * @param curve the faults to expect of the generator, at the sizes of {@link FaultCurve#outline}
 */
public record LogNormalFit(
        double mu,
        double sigma,
        double fresh,
        String generator,
        Quality quality,
        double gap,
        double factor,
        List<Distances.Bin> histogram,
        List<FaultCurve.Point> curve) {

    /** The best grade within both of whose limits a fit stays. */
    public enum Quality {
        GOOD(0.05, 1.25),
        ROUGH(0.10, 2),
        POOR(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

        final double mostGap;
        final double mostFactor;

        Quality(double mostGap, double mostFactor) {
            this.mostGap = mostGap;
            this.mostFactor = mostFactor;
        }

        static Quality of(double gap, double factor) {
            if (GOOD.admits(gap, factor)) {
                return GOOD;
            }
            return ROUGH.admits(gap, factor) ? ROUGH : POOR;
        }

        private boolean admits(double gap, double factor) {
            return gap <= mostGap && factor <= mostFactor;
        }
    }
}
