package io.pagelab.replay.tune;

import java.util.List;
import java.util.stream.Stream;

/**
 * A batch size, interval or weight that is tuned beside the watermarks.
 *
 * @param rungs the values to try, in rising order
 * @param gridSteps how many of them an exhaustive grid takes
 */
record Knob(String key, List<String> rungs, int gridSteps) {
    static Knob of(String key, int gridSteps, Object... rungs) {
        return new Knob(key, Stream.of(rungs).map(String::valueOf).distinct().toList(), gridSteps);
    }

    /** Each rung has an equal share of the way from 0 to 1. */
    String at(double position) {
        return rungs.get(Math.min((int) (position * rungs.size()), rungs.size() - 1));
    }
}
