package io.pagelab.cli.view;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.Spans;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Objective;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.view.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Spells a tuning's figures alike in its findings, tables and charts. */
final class TuningWords {
    /** The bound of one or two pairs can have dozens of digits. */
    private static final double LARGEST_GROWTH = 1e6;

    private TuningWords() {}

    static double growth(double before, double after) {
        return before == after ? 0 : after / before - 1;
    }

    static String change(double share) {
        return share < LARGEST_GROWTH ? Numbers.signedPercent(share) : "no bound";
    }

    static String change(double before, double after) {
        return before == 0 && after != 0 ? Numbers.NONE : change(growth(before, after));
    }

    static String bounded(Interval interval) {
        return change(interval.slowdown()) + " (" + change(interval.low()) + " to " + change(interval.high()) + ")";
    }

    static String limit(Objective objective) {
        return BigDecimal.valueOf(objective.extraFaults())
                        .movePointRight(2)
                        .round(MathContext.DECIMAL32)
                        .stripTrailingZeros()
                        .toPlainString()
                + "% more faults";
    }

    static String cost(Aim aim, Outcome outcome) {
        return Spans.text(aim.cost(outcome));
    }

    static String capitalised(String words) {
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    static String memory(double frames, Scenario scenario) {
        return Numbers.rounded(frames * scenario.pageSize() / 0x1p20) + " MiB";
    }

    static String circumstances(Scenario scenario) {
        return scenario.excerpt().describe() + " on " + Numbers.whole(scenario.frames()) + " frames ("
                + memory(scenario.frames(), scenario) + ") and " + Numbers.counted(scenario.threads(), "thread")
                + ", at " + scenario.arrivals().describe() + ". The store: "
                + scenario.store().describe() + ".";
    }
}
