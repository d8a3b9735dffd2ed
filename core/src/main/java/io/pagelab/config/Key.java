package io.pagelab.config;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The name of a setting, and how to read its value.
 *
 * @param parser throws {@link IllegalArgumentException} with words that complete "the key must be …". They never repeat
 *     the text, which may be a secret.
 */
public record Key<T>(String name, Function<String, T> parser) {
    /**
     * For unfit text, throws an {@link IllegalArgumentException} that names the key and what it takes. It has no cause,
     * since the JDK's parsers quote their input.
     */
    public T parse(String text) {
        try {
            T value = parser.apply(text.strip());
            // Later messages name a path, so it must not be a URL that strayed here with its password.
            if (value instanceof Path && text.contains("://")) {
                throw new IllegalArgumentException("a path, and not a URL");
            }
            return value;
        } catch (IllegalArgumentException unfit) {
            boolean ownWords = unfit.getClass() == IllegalArgumentException.class;
            throw new IllegalArgumentException(name + " must be " + (ownWords ? unfit.getMessage() : "well formed"));
        }
    }

    public static Key<String> text(String name) {
        return new Key<>(name, text -> text);
    }

    public static Key<String> oneOf(String name, List<String> choices) {
        return text(name).where(choices::contains, "one of " + String.join(", ", choices));
    }

    public static Key<Integer> integer(String name, int min, int max) {
        return new Key<>(name, text -> (int) whole(text, min, max, "a whole number from " + min + " to " + max));
    }

    public static Key<Long> count(String name) {
        return new Key<>(name, text -> whole(text, 0, Long.MAX_VALUE, "a whole number, 0 or more"));
    }

    public static Key<Double> percent(String name) {
        return new Key<>(
                name,
                text -> within(text.replaceFirst(" *%$", ""), 0, 100, "a percentage from 0 to 100")
                        .doubleValue());
    }

    public static Key<Boolean> flag(String name) {
        return new Key<>(name, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException("true or false");
        });
    }

    /** Constants are written in lower case, with hyphens. */
    public static <E extends Enum<E>> Key<E> choice(String name, Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> names = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return new Key<>(name, text -> {
            int index = names.indexOf(text.toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new IllegalArgumentException("one of " + String.join(", ", names));
            }
            return constants[index];
        });
    }

    /** Zero or more, with a unit. */
    public static Key<Duration> duration(String name) {
        return new Key<>(name, Units::duration);
    }

    /** Zero or more, with or without a unit. */
    public static Key<Long> bytes(String name) {
        return new Key<>(name, Units::bytes);
    }

    public static Key<Path> path(String name) {
        return new Key<Path>(name, Path::of).where(path -> !path.toString().isEmpty(), "a path");
    }

    /** This key, for only those values that pass {@code test}. */
    public Key<T> where(Predicate<T> test, String expected) {
        return new Key<>(name, text -> {
            T value = parser.apply(text);
            if (!test.test(value)) {
                throw new IllegalArgumentException(expected);
            }
            return value;
        });
    }

    /** Values of this key's kind, between commas. */
    public Key<List<T>> list() {
        return new Key<>(
                name,
                text -> Arrays.stream(text.split(",", -1))
                        .map(item -> parser.apply(item.strip()))
                        .toList());
    }

    /** A point is refused even before zeros, because 1.000 is a thousand in much of the world. */
    private static long whole(String text, long min, long max, String expected) {
        if (text.contains(".")) {
            throw new IllegalArgumentException(expected);
        }
        return within(text, min, max, expected).longValueExact();
    }

    private static BigDecimal within(String text, long min, long max, String expected) {
        if (!text.matches("-?\\d{1,19}(\\.\\d{1,18})?")) {
            throw new IllegalArgumentException(expected);
        }
        var value = new BigDecimal(text);
        if (value.compareTo(BigDecimal.valueOf(min)) < 0 || value.compareTo(BigDecimal.valueOf(max)) > 0) {
            throw new IllegalArgumentException(expected);
        }
        return value;
    }
}
