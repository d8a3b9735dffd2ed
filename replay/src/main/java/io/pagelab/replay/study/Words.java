package io.pagelab.replay.study;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Puts numbers into sentences, the same way in every locale. */
final class Words {
    /** A smaller change is spelled as a count. */
    private static final double LEAST_PERCENT = 0.1;

    private Words() {}

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among our dependencies.
    static String text(String format, @Nullable Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    static String counted(long count, String noun) {
        return text("%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** As in "12.5% fewer", "3.0% more", "4.7 times as many" or "as many". */
    static String compared(long value, long base) {
        if (value == base) {
            return "as many";
        }
        String direction = value < base ? "fewer" : "more";
        double percent = Math.abs(percentChange(value, base));
        if (percent < LEAST_PERCENT) {
            return text("%,d %s", Math.abs(value - base), direction);
        }
        return value >= 2 * base
                ? text("%,.1f times as many", (double) value / (double) base)
                : text("%.1f%% %s", percent, direction);
    }

    /** 0 where the base is. */
    static double percentChange(long value, long base) {
        return base == 0 ? 0 : 100.0 * (double) (value - base) / (double) base;
    }
}
