package io.pagelab.replay.study;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One figure over several rounds. */
record Spread(double median, double low, double high) {
    static <T> Spread of(List<T> rounds, ToDoubleFunction<T> figure) {
        double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
        return new Spread(sorted[sorted.length / 2], sorted[0], sorted[sorted.length - 1]);
    }

    /** With five rounds each, chance alone keeps two spreads apart once in 126 times. */
    boolean isApartFrom(Spread other) {
        return high < other.low || other.high < low;
    }
}
