package io.pagelab.gate.fork;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** One fork of each side: the gate's replicate. */
public record Pair(Fork baseline, Fork candidate, Duration took) {
    /** Above zero if the candidate was slower. */
    public double logRatio() {
        return Math.log(candidate.timePerOperation() / baseline.timePerOperation());
    }

    public boolean wasStillCompiling() {
        return baseline.wasStillCompiling() || candidate.wasStillCompiling();
    }

    Duration slowerTurn() {
        return Collections.max(List.of(baseline.turn(), candidate.turn()));
    }
}
