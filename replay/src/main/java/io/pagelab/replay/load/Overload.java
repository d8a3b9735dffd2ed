package io.pagelab.replay.load;

import java.util.Locale;
import java.util.Optional;

/**
 * A rate above what the store can carry. Latencies then measure a queue that grows for as long
 * as the run lasts.
 *
 * @param rate at which the operations were due
 * @param mostRate the highest that the store allows, at the run's reads and writes for each operation
 * @param cause a clause that names what ran out
 */
public record Overload(double rate, double mostRate, String cause) {
    /** A run may end this share late, since any run can end in a hiccup. */
    private static final double TOLERANCE = 0.02;

    /** However short the run. */
    private static final long HICCUP_NANOS = 10_000_000;

    /** Empty if the run kept pace, or if its traffic and the store's figures do not explain why it did not. */
    public static Optional<Overload> of(Scenario scenario, Outcome outcome) {
        if (keptPace(scenario, outcome) || scenario.lengthNanos() == 0) {
            return Optional.empty();
        }
        StoreProfile store = scenario.store();
        double transfer = (double) store.transferNanos(scenario.pageSize());
        double channelNanos = (outcome.storeReads() + outcome.storeWrites()) * transfer;
        // The threads do every read themselves, but of the writes only those that they stall for.
        double waitNanos = (outcome.storeReads() * (transfer + store.readNanos())
                        + Math.min(
                                (double) outcome.stallNanos(), outcome.storeWrites() * (transfer + store.writeNanos())))
                / scenario.threads();
        // A short run that ends with a burst lacks the pause that the store would catch up in.
        double rate = scenario.arrivals() instanceof Arrivals.Bursts bursts
                ? bursts.rate()
                : (scenario.operations() - 1) * 1e9 / scenario.lengthNanos();
        double mostRate = outcome.operations() * 1e9 / Math.max(1, Math.max(channelNanos, waitNanos));
        if (rate <= mostRate) {
            return Optional.empty();
        }
        double pages = (double) (outcome.storeReads() + outcome.storeWrites()) / outcome.operations();
        String cause = channelNanos * 1e-9 * rate > outcome.operations()
                ? String.format(
                        Locale.ROOT,
                        "they need %,.2f MiB a second, and its bandwidth is %,.2f",
                        pages * rate * scenario.pageSize() / 0x1p20,
                        store.bytesPerSecond() / 0x1p20)
                : "its latency holds a thread for "
                        + Spans.text(Math.round(waitNanos * scenario.threads() / outcome.operations()))
                        + " in the average operation, so more threads or fewer faults would help";
        return Optional.of(new Overload(rate, mostRate, cause));
    }

    /** Whether every operation ran, and the last ended about when it was due. */
    public static boolean keptPace(Scenario scenario, Outcome outcome) {
        return outcome.operations() == scenario.operations()
                && outcome.elapsedNanos()
                        <= scenario.lengthNanos() + Math.max(HICCUP_NANOS, TOLERANCE * scenario.lengthNanos());
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                "%,.0f operations a second are above what the store can carry, which is about %,.0f: %s.",
                rate,
                mostRate,
                cause);
    }
}
