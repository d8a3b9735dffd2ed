package io.pagelab.report.view;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Spells numbers the same way in every locale. */
public final class Numbers {
    public static final String NONE = "-";
    private static final MathContext THREE_DIGITS = new MathContext(3);
    private static final MathContext FIVE_DIGITS = new MathContext(5);

    private Numbers() {}

    public static String whole(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** Three significant digits, which is more than a benchmark can vouch for. */
    public static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? NONE : fixed(value, 0);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(THREE_DIGITS);
        return value == 0 ? "0" : fixed(rounded.doubleValue(), Math.max(0, rounded.scale() + 3 - rounded.precision()));
    }

    /** A whole number in full, and any other with up to five significant digits. */
    static String plain(double value) {
        if (value == Math.rint(value) || Double.isNaN(value)) {
            return Double.isNaN(value) ? NONE : fixed(value, 0);
        }
        return fixed(
                value,
                Math.max(
                        0,
                        BigDecimal.valueOf(value)
                                .round(FIVE_DIGITS)
                                .stripTrailingZeros()
                                .scale()));
    }

    public static String percent(double share) {
        return fixed(100 * share, 1) + "%";
    }

    /** 0.1 is "+10.0%". */
    public static String signedPercent(double share) {
        return String.format(Locale.ROOT, "%+,.1f%%", 100 * share);
    }

    public static String orNone(@Nullable Double value, DoubleFunction<String> spelling) {
        return value == null ? NONE : spelling.apply(value);
    }

    public static String counted(long count, String noun) {
        return whole(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** Joins as in "a, b and c". */
    public static String listed(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.getLast();
    }
}
