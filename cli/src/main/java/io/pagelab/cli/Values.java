package io.pagelab.cli;

import io.pagelab.config.Units;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Pace;
import io.pagelab.spi.Watermarks;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags. */
final class Values {
    private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,18}(?:\\.[0-9]{1,9})?) *([a-z]*)");
    private static final Pattern WATERMARKS = Pattern.compile("([0-9]{1,9}), *([0-9]{1,9}), *([0-9]{1,9})");
    private static final Map<String, Long> COUNTS = Map.of("", 1L, "k", 1000L, "m", 1_000_000L);
    private static final Map<String, Long> MILLISECONDS = Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "min", 60_000L);

    private Values() {}

    /** A number of bytes. */
    record Size(long bytes) {}

    /** A whole percentage, written with or without its sign. */
    record Percentage(int value) {}

    /** Operations a second. */
    record Rate(double perSecond) {}

    /** Turns a rate into arrivals. */
    record Shape(DoubleFunction<Arrivals> at) {}

    /** Of a store. */
    record Latency(Duration read, Duration write) {}

    /** Of a store. */
    record Bandwidth(long bytesPerSecond) {}

    static void teach(CommandLine command) {
        command.registerConverter(Size.class, text -> new Size(bytes(text, "a size such as 4096 or 16KiB")))
                .registerConverter(
                        Duration.class,
                        text -> Duration.ofMillis(quantity(text, MILLISECONDS, "a time such as 200ms, 1.5s or 2min")))
                .registerConverter(Percentage.class, Values::percentage)
                .registerConverter(Watermarks.class, Values::watermarks)
                .registerConverter(
                        Rate.class,
                        text -> new Rate((double) quantity(text, COUNTS, "a whole rate such as 20000 or 20k")))
                .registerConverter(Shape.class, Values::shape)
                .registerConverter(Latency.class, Values::latency)
                .registerConverter(
                        Bandwidth.class,
                        text -> new Bandwidth(bytes(text.replaceFirst("/s$", ""), "a size a second, such as 200MiB/s")))
                .registerConverter(Path.class, Values::path);
    }

    /** The value of a {@code --minutes} flag. */
    static Duration minutes(double minutes) {
        if (!(minutes > 0 && minutes <= Duration.ofDays(7).toMinutes())) {
            throw new BadInputException("--minutes must be above 0 and at most a week, not " + minutes);
        }
        return Duration.ofMillis((long) Math.ceil(minutes * 60_000));
    }

    private static long bytes(String text, String expected) {
        try {
            return Units.bytes(text.strip());
        } catch (IllegalArgumentException _) {
            throw refusal(text, expected);
        }
    }

    private static long quantity(String text, Map<String, Long> units, String expected) {
        Matcher parts = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
        Long unit = parts.matches() ? units.get(parts.group(2)) : null;
        if (unit == null) {
            throw refusal(text, expected);
        }
        try {
            return new BigDecimal(parts.group(1))
                    .multiply(BigDecimal.valueOf(unit))
                    .longValueExact();
        } catch (ArithmeticException _) {
            throw refusal(text, expected);
        }
    }

    private static Percentage percentage(String text) {
        if (!text.strip().matches("[0-9]{1,9}%?")) {
            throw refusal(text, "a whole percentage");
        }
        return new Percentage(Integer.parseInt(text.strip().replace("%", "")));
    }

    private static Watermarks watermarks(String text) {
        Matcher marks = WATERMARKS.matcher(text.strip());
        if (!marks.matches()) {
            throw refusal(text, "three numbers of frames, such as 16,32,48");
        }
        try {
            return new Watermarks(
                    Integer.parseInt(marks.group(1)),
                    Integer.parseInt(marks.group(2)),
                    Integer.parseInt(marks.group(3)));
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    private static Shape shape(String text) {
        if (text.equals("none")) {
            return new Shape(Pace.STEADY);
        }
        String expected = "a burst and its period, such as 20ms/100ms, or none";
        List<Duration> times = times(text, "/", expected);
        if (times.size() != 2) {
            throw refusal(text, expected);
        }
        return new Shape(rate -> new Arrivals.Bursts(rate, times.getFirst(), times.getLast()));
    }

    private static Latency latency(String text) {
        String expected = "a time such as 100us, or those of a read and a write, such as 80us,250us";
        List<Duration> times = times(text, ",", expected);
        if (times.size() > 2) {
            throw refusal(text, expected);
        }
        return new Latency(times.getFirst(), times.getLast());
    }

    /** Down to nanoseconds, as in a file of settings. */
    private static List<Duration> times(String text, String separator, String expected) {
        try {
            return Arrays.stream(text.replaceAll("[\u00b5\u03bc]", "u").split(separator, -1))
                    .map(String::strip)
                    .map(Units::duration)
                    .toList();
        } catch (IllegalArgumentException _) {
            throw refusal(text, expected);
        }
    }

    private static Path path(String text) {
        // Most likely an unset variable in a script, and Java would take it for the current folder.
        if (text.isEmpty()) {
            throw refusal(text, "a path");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw refusal(text, "a path here: " + e.getReason());
        }
    }

    private static TypeConversionException refusal(String text, String expected) {
        return new TypeConversionException("'" + text + "' is not " + expected);
    }
}
