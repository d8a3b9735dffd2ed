package io.pagelab.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The name of a setting, and how to read its value.
 *
 * @param parser throws {@link IllegalArgumentException} with words that complete "the key must be …". They never repeat
 *     the text, which may be a secret.
 */
public record Key<T>(String name, Function<String, T> parser) {
    /** For unfit text, throws an {@link IllegalArgumentException} that names the key and what it takes. */
    public T parse(String text) {
        try {
            return parser.apply(text.strip());
        } catch (IllegalArgumentException unfit) {
            throw new IllegalArgumentException(name + " must be " + unfit.getMessage(), unfit);
        }
    }

    public static Key<Integer> integer(String name, int min, int max) {
        return new Key<>(name, text -> {
            String expected = "a whole number from " + min + " to " + max;
            BigDecimal value = within(text, min, max, expected);
            if (value.stripTrailingZeros().scale() > 0) {
                throw new IllegalArgumentException(expected);
            }
            return value.intValueExact();
        });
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

    /** Values of this key's kind, between commas. */
    public Key<List<T>> list() {
        return new Key<>(
                name,
                text -> Arrays.stream(text.split(",", -1))
                        .map(item -> parser.apply(item.strip()))
                        .toList());
    }

    private static BigDecimal within(String text, int min, int max, String expected) {
        if (!text.matches("-?\\d{1,18}(\\.\\d{1,18})?")) {
            throw new IllegalArgumentException(expected);
        }
        var value = new BigDecimal(text);
        if (value.compareTo(BigDecimal.valueOf(min)) < 0 || value.compareTo(BigDecimal.valueOf(max)) > 0) {
            throw new IllegalArgumentException(expected);
        }
        return value;
    }
}
