package io.pagelab.replay.study;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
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

    /** As in "a, b and c". */
    static <T> String listed(List<T> items, Function<T, String> spelling) {
        List<String> words = items.stream().map(spelling).toList();
        int last = words.size() - 1;
        return last < 1
                ? String.join("", words)
                : String.join(", ", words.subList(0, last)) + " and " + words.getLast();
    }

    /** As in "2.5 us", "340 us" or "12.0 ms". */
    static String time(double micros) {
        if (micros >= 1000) {
            return text("%,.1f ms", micros / 1000);
        }
        return micros < 10 && micros != Math.rint(micros) ? text("%.1f us", micros) : text("%.0f us", micros);
    }

    /** 0 where the whole is. */
    static double percent(long part, long whole) {
        return whole == 0 ? 0 : 100.0 * (double) part / (double) whole;
    }

    /** 0 where the base is. */
    static double percentChange(long value, long base) {
        return base == 0 ? 0 : 100.0 * (double) (value - base) / (double) base;
    }
}
