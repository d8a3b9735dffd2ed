package io.pagelab.replay.analysis;

import java.util.ArrayList;
import java.util.List;

/**
 * The stack distances of the accesses that are not first touches. With no such access, all figures are 0.
 *
 * @param histogram distance 0, and then a bin for each doubling
 */
public record Distances(long reuses, double mean, int median, int p90, int p99, List<Bin> histogram) {
    /** The accesses with a distance from {@code from} to {@code to}, both included. */
    public record Bin(int from, int to, long accesses) {}

    static Distances of(FaultCurve curve) {
        int pages = curve.distinctPages();
        // A reuse at distance d faults at each of the d sizes from 1 to d.
        double sum = 0;
        for (int frames = 1; frames < pages; frames++) {
            sum += (double) (curve.faultsWith(frames) - pages);
        }
        List<Bin> histogram = new ArrayList<>();
        for (int from = 0; curve.faultsWith(from) > pages; from = Math.max(1, 2 * from)) {
            int end = Math.clamp(2L * from, 1, pages);
            histogram.add(new Bin(from, end - 1, curve.faultsWith(from) - curve.faultsWith(end)));
        }
        return new Distances(
                curve.reuses(),
                sum / (double) Math.max(1, curve.reuses()),
                percentile(curve, 50),
                percentile(curve, 90),
                percentile(curve, 99),
                List.copyOf(histogram));
    }

    private static int percentile(FaultCurve curve, int percent) {
        return curve.framesToHit(Math.ceilDiv(curve.reuses() * percent, 100)) - 1;
    }
}
