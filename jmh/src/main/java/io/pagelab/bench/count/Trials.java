package io.pagelab.bench.count;

import java.io.IOException;

/** Runs loads through an instrumented pool. The first half of a load only warms it. One trial at a time. */
public interface Trials {
    /**
     * All per operation.
     *
     * @param busiestLine the shared writes of the one line that has most
     * @param busiestWriter a class that writes that line
     */
    record Sharing(double faults, double sharedWrites, double busiestLine, String busiestWriter) {}

    /** All per operation. */
    record Swaps(double tried, double failed) {}

    /** The shipped classes stay as they are, so no pool outside these trials pays for the counting. */
    static Trials open() {
        return CountingLoader.newTrials(false);
    }

    /** As {@link #open}, but every access to memory is seen, as {@link #share} needs. That is several times slower. */
    static Trials openSeeingEveryAccess() {
        return CountingLoader.newTrials(true);
    }

    /** Frames that the policy asked about or chose, for each page evicted, under the default reclaimer in virtual time. */
    double examinedPerEviction(String policy, Load load);

    /** The cores take turns, an operation each, at default settings. The last one runs only the reclaimer. */
    Sharing share(Load load, int cores) throws IOException;

    /** Real threads race at default settings, so the failures depend on how the machine schedules them. */
    Swaps race(Load load, int threads) throws IOException, InterruptedException;
}
