package io.pagelab.tune;

import io.pagelab.replay.load.Outcome;
import java.util.List;
import java.util.function.ToLongFunction;

/** The average of several runs. Counts are rounded up, so that a rare stall does not read as none. */
final class Means {
    private Means() {}

    static Outcome of(List<Outcome> runs) {
        ToLongFunction<ToLongFunction<Outcome>> mean =
                figure -> Math.ceilDiv(runs.stream().mapToLong(figure).sum(), runs.size());
        return new Outcome(
                mean.applyAsLong(Outcome::operations),
                mean.applyAsLong(Outcome::faults),
                mean.applyAsLong(Outcome::directReclaims),
                mean.applyAsLong(Outcome::stallNanos),
                mean.applyAsLong(Outcome::storeReads),
                mean.applyAsLong(Outcome::storeWrites),
                mean.applyAsLong(Outcome::p99Nanos),
                mean.applyAsLong(Outcome::busyNanos),
                mean.applyAsLong(Outcome::elapsedNanos),
                runs.stream().mapToDouble(Outcome::meanFreeFrames).average().orElseThrow());
    }
}
