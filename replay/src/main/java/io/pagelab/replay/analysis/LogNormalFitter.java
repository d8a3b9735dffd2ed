package io.pagelab.replay.analysis;

import io.pagelab.replay.analysis.LogNormalFit.Quality;
import io.pagelab.replay.workload.LogNormalDepth;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the mu and sigma whose {@link ExpectedCurve} is nearest to a real one. The mean and deviation of the distances'
 * logarithms are only a start: they are biased, because no distance exceeds the pages seen so far.
 */
final class LogNormalFitter {
    private static final double LEAST_SIGMA = 1e-10;
    private static final double FIRST_STEP = 0.5;
    private static final double LAST_STEP = 1e-4;
    private static final int MOST_MOVES = 200;
    private static final MathContext DIGITS = new MathContext(4);

    /** From the lower to the upper quartile of a normal law, in standard deviations. */
    private static final double QUARTILES_APART = 1.349;

    private final FaultCurve curve;
    private final int[] sizes;

    /** Takes a curve with at least one reuse. */
    LogNormalFitter(FaultCurve curve) {
        this.curve = curve;
        sizes = curve.outline().stream().mapToInt(point -> (int) point.frames()).toArray();
    }

    LogNormalFit fit(long writes) {
        LogNormalDepth best = Stream.of(fromMoments(), fromQuartiles())
                .map(this::descendFrom)
                .min(Comparator.comparingDouble(this::error))
                .orElseThrow();
        // What is judged is what is printed. A narrow law needs more places of mu.
        BigDecimal sigma = rounded(best.sigma());
        BigDecimal mu = BigDecimal.valueOf(best.mu()).setScale(Math.max(3, sigma.scale()), RoundingMode.HALF_EVEN);
        ExpectedCurve expected = expect(new LogNormalDepth(mu.doubleValue(), sigma.doubleValue()));
        BigDecimal fresh = rounded(expected.fresh());
        String generator = "lognormal:mu=" + plain(mu) + ",sigma=" + plain(sigma) + ",fresh=" + plain(fresh)
                + ",pages=" + curve.distinctPages() + ",accesses=" + curve.accesses()
                + ",writes=" + plain(rounded((double) writes / (double) curve.accesses()));

        double[] faults = expected.faults();
        double gap = 0;
        double logFactor = 0;
        for (int i = 0; i < sizes.length; i++) {
            gap = Math.max(gap, Math.abs(gap(faults, i)));
            logFactor = Math.max(logFactor, Math.abs(logFactor(faults, i)));
        }
        double factor = StrictMath.exp(logFactor);
        List<FaultCurve.Point> points = IntStream.range(0, sizes.length)
                .mapToObj(i -> new FaultCurve.Point(sizes[i], Math.round(faults[i])))
                .toList();
        return new LogNormalFit(
                mu.doubleValue(),
                sigma.doubleValue(),
                fresh.doubleValue(),
                generator,
                Quality.of(gap, factor),
                gap,
                factor,
                Distances.of(curve).histogram().stream()
                        .map(bin -> expectedIn(bin, faults))
                        .toList(),
                points);
    }

    /** The outline has a size at each edge of a bin. */
    private Distances.Bin expectedIn(Distances.Bin bin, double[] faults) {
        double before = bin.from() == 0 ? (double) curve.accesses() : faults[Arrays.binarySearch(sizes, bin.from())];
        double after = faults[Arrays.binarySearch(sizes, bin.to() + 1)];
        return new Distances.Bin(bin.from(), bin.to(), Math.round(before - after));
    }

    /** A distance d stands for the depths from d to d + 1 before rounding down. */
    private LogNormalDepth fromMoments() {
        double sum = 0;
        double squares = 0;
        for (int distance = 0; distance < curve.distinctPages(); distance++) {
            double share =
                    (double) (curve.faultsWith(distance) - curve.faultsWith(distance + 1L)) / (double) curve.reuses();
            double logarithm = StrictMath.log(distance + 0.5);
            sum += share * logarithm;
            squares += share * logarithm * logarithm;
        }
        return allowed(sum, Math.sqrt(Math.max(0, squares - sum * sum)));
    }

    /** Unlike the moments, these find a narrow peak whatever few distances lie far from it. */
    private LogNormalDepth fromQuartiles() {
        return allowed(logOfQuartile(2), (logOfQuartile(3) - logOfQuartile(1)) / QUARTILES_APART);
    }

    private double logOfQuartile(int quarters) {
        return StrictMath.log(curve.framesToHit(Math.ceilDiv(curve.reuses() * quarters, 4)) - 0.5);
    }

    /** A compass search: moves to the best of eight neighbours, and looks closer when none is better. */
    private LogNormalDepth descendFrom(LogNormalDepth start) {
        LogNormalDepth best = start;
        double leastError = error(best);
        double step = FIRST_STEP;
        for (int move = 0; move < MOST_MOVES && step > LAST_STEP; move++) {
            double errorBefore = leastError;
            for (LogNormalDepth neighbour : neighbours(best, step)) {
                double error = error(neighbour);
                if (error < leastError) {
                    leastError = error;
                    best = neighbour;
                }
            }
            step = leastError < errorBefore ? Math.min(FIRST_STEP, 2 * step) : step / 4;
        }
        return best;
    }

    private static List<LogNormalDepth> neighbours(LogNormalDepth law, double step) {
        return IntStream.range(0, 8)
                .mapToDouble(direction -> direction * Math.PI / 4)
                .mapToObj(angle -> allowed(
                        law.mu() + 2 * law.sigma() * step * StrictMath.cos(angle),
                        law.sigma() * StrictMath.exp(step * StrictMath.sin(angle))))
                .toList();
    }

    /** Both measures of goodness, each in units of what a good fit is allowed. */
    private double error(LogNormalDepth law) {
        double[] faults = expect(law).faults();
        double allowedLogFactor = StrictMath.log(Quality.GOOD.mostFactor);
        double sum = 0;
        for (int i = 0; i < sizes.length; i++) {
            double gap = gap(faults, i) / Quality.GOOD.mostGap;
            double logFactor = logFactor(faults, i) / allowedLogFactor;
            sum += gap * gap + logFactor * logFactor;
        }
        return sum;
    }

    private double gap(double[] faults, int index) {
        return (faults[index] - (double) curve.faultsWith(sizes[index])) / (double) curve.reuses();
    }

    private double logFactor(double[] faults, int index) {
        return StrictMath.log(faults[index] / (double) curve.faultsWith(sizes[index]));
    }

    private ExpectedCurve expect(LogNormalDepth law) {
        return new ExpectedCurve(law, sizes, curve.accesses());
    }

    private static LogNormalDepth allowed(double mu, double sigma) {
        return new LogNormalDepth(
                Math.clamp(mu, LogNormalDepth.LEAST_MU, LogNormalDepth.MOST_MU),
                Math.clamp(sigma, LEAST_SIGMA, LogNormalDepth.MOST_SIGMA));
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).round(DIGITS);
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }
}
