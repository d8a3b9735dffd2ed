package io.pagelab.report.verdict;

import java.util.List;

/**
 * The judgement of the bytes that one operation allocates. Where every sample agrees, the figure is exact and any
 * growth past the tolerance is a regression. Where samples differ, the sides must lie apart by more than they vary.
 *
 * @param baseline the median, in bytes per operation
 * @param tolerance the growth in bytes that passes; infinite where allocation is not gated
 * @param spread how far apart the samples of one side lie, in bytes
 */
public record Allocation(Verdict verdict, double baseline, double candidate, double tolerance, double spread) {
    /** JMH's own threads allocate some kilobytes in each iteration, which it charges to the operations. */
    private static final double HARNESS_BYTES_PER_ITERATION = 16 << 10;

    /** How many times their spread the sides must lie apart, so that chance does it less than once in a thousand. */
    private static final double SPREADS_APART = 2;

    /** The same for two samples a side, which often agree by chance. */
    private static final double SPREADS_APART_IF_FEW = 16;

    private static final int FEW_SAMPLES = 4;

    /** The growth that passes: a share of the baseline or a number of bytes, whichever is more. */
    public record Limit(double share, double bytes) {}

    /**
     * Judges one row.
     *
     * @param baseline bytes per operation, best one sample for each fork; not empty
     * @param operationsPerIteration on the slower side, roughly; it tells how much of a sample is JMH's own
     */
    public static Allocation judge(
            List<Double> baseline, List<Double> candidate, double operationsPerIteration, Limit limit) {
        double operations = operationsPerIteration > 1 ? operationsPerIteration : 1;
        return judge(baseline, candidate, limit, HARNESS_BYTES_PER_ITERATION / operations);
    }

    /** The same for samples of which at most {@code harnessBytes} are not the benchmark's. */
    public static Allocation judge(List<Double> baseline, List<Double> candidate, Limit limit, double harnessBytes) {
        Samples before = Samples.of(baseline);
        Samples after = Samples.of(candidate);
        double floor = Math.max(1, harnessBytes);
        double tolerance = Math.max(floor, Math.max(limit.bytes(), limit.share() * before.median()));
        double spread = Math.max(before.high() - before.low(), after.high() - after.low());
        boolean few = baseline.size() + candidate.size() <= FEW_SAMPLES;
        double clear = Math.max(tolerance, (few ? SPREADS_APART_IF_FEW : SPREADS_APART) * spread);

        Verdict verdict;
        if (after.low() - before.high() > clear) {
            verdict = Verdict.REGRESSED;
        } else if (before.low() - after.high() > clear) {
            verdict = Verdict.IMPROVED;
        } else {
            verdict = after.median() - before.median() > tolerance ? Verdict.INCONCLUSIVE : Verdict.UNCHANGED;
        }
        return new Allocation(verdict, before.median(), after.median(), tolerance, spread);
    }

    /** Whether the figure differs between samples by more than would pass between the sides. */
    public boolean varies() {
        return spread > tolerance;
    }

    /** The bounds leave out a fifth at each end, so that one odd fork among many hides nothing. */
    private record Samples(double low, double median, double high) {
        static Samples of(List<Double> values) {
            List<Double> sorted = values.stream().sorted().toList();
            int last = sorted.size() - 1;
            int odd = last / 5;
            double median = (sorted.get(last / 2) + sorted.get((last + 1) / 2)) / 2;
            return new Samples(sorted.get(odd), median, sorted.get(last - odd));
        }
    }
}
