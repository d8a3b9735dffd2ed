package io.pagelab.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads sizes and times, as the parser of a {@link Key} does. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) *([A-Za-z]*)");
    private static final Map<String, Long> BYTES =
            Map.of("", 1L, "b", 1L, "kib", 1L << 10, "mib", 1L << 20, "gib", 1L << 30, "tib", 1L << 40);
    private static final Map<String, Long> NANOS =
            Map.of("ns", 1L, "us", 1_000L, "ms", 1_000_000L, "s", 1_000_000_000L, "min", 60_000_000_000L);

    private Units() {}

    public static long bytes(String text) {
        return scaled(text, BYTES, "a size, such as 4096 or 64MiB");
    }

    public static Duration duration(String text) {
        return Duration.ofNanos(text.equals("0") ? 0 : scaled(text, NANOS, "a time with its unit, such as 10ms or 5s"));
    }

    /** A time as {@link #duration} reads it, in the largest unit that keeps it whole. */
    public static String text(long nanos) {
        return NANOS.entrySet().stream()
                .filter(unit -> nanos % unit.getValue() == 0)
                .max(Map.Entry.comparingByValue())
                .map(unit -> nanos / unit.getValue() + unit.getKey())
                .orElseThrow();
    }

    private static long scaled(String text, Map<String, Long> units, String expected) {
        Matcher parts = QUANTITY.matcher(text);
        Long unit = parts.matches() ? units.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
        if (unit == null || (unit == 1 && text.contains("."))) {
            throw new IllegalArgumentException(expected);
        }
        try {
            return new BigDecimal(parts.group(1))
                    .multiply(BigDecimal.valueOf(unit))
                    .longValueExact();
        } catch (ArithmeticException fractionOrOverflow) {
            throw new IllegalArgumentException(expected, fractionOrOverflow);
        }
    }
}
