package io.pagelab.bench.performance;

import io.pagelab.report.view.Numbers;

/** What a ratio should reach, or with {@code isCeiling} stay within. */
public record Target(double bound, boolean isCeiling) {
    static Target atLeast(double bound) {
        return new Target(bound, false);
    }

    static Target atMost(double bound) {
        return new Target(bound, true);
    }

    boolean isMetBy(double value) {
        return isCeiling ? value <= bound : value >= bound;
    }

    /** It is sure only if the whole interval lies on one side. */
    String verdict(Ratio ratio) {
        boolean sure = ratio.low() != null && ratio.high() != null && isMetBy(ratio.low()) == isMetBy(ratio.high());
        return (isMetBy(ratio.value()) ? "met" : "missed") + (sure ? "" : ", within the noise");
    }

    String text() {
        return (isCeiling ? "at most " : "") + Numbers.fixed(bound, 1);
    }
}
