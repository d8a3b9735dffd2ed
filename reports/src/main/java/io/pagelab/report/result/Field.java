package io.pagelab.report.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A place in a JSON file. It knows its own path, so that a complaint can name it. */
record Field(String file, String path, JsonNode value) {
    /** JSON has no such numbers, so JMH writes them as strings. */
    private static final Set<String> NON_FINITE = Set.of("NaN", "+INF", "-INF", "Infinity", "-Infinity");

    Field get(String name) {
        return new Field(file, path.isEmpty() ? name : path + "." + name, value.path(name));
    }

    boolean isPresent() {
        return !value.isMissingNode() && !value.isNull();
    }

    List<Field> elements() {
        expect(value.isArray(), "a list");
        return IntStream.range(0, value.size())
                .mapToObj(i -> new Field(file, path + "[" + i + "]", value.get(i)))
                .toList();
    }

    String text() {
        expect(value.isTextual(), "text");
        return value.textValue();
    }

    String textOr(String absent) {
        return isPresent() ? text() : absent;
    }

    long count() {
        expect(value.isIntegralNumber() && value.canConvertToLong() && value.longValue() >= 0, "a count");
        return value.longValue();
    }

    /** Returns null where the number is absent or not finite. */
    @Nullable
    Double finiteNumber() {
        if (!isPresent() || (value.isTextual() && NON_FINITE.contains(value.textValue()))) {
            return null;
        }
        expect(value.isNumber(), "a number");
        return Double.isFinite(value.doubleValue()) ? value.doubleValue() : null;
    }

    <E extends Enum<E>> E oneOf(Class<E> type) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        expect(names.contains(text()), "one of " + String.join(", ", names));
        return type.getEnumConstants()[names.indexOf(text())];
    }

    /** Returns this document, unless it is in a format that this code does not know. */
    Field inFormat(int newestKnown) {
        Field version = get("formatVersion");
        version.expect(
                version.count() >= 1 && version.count() <= newestKnown,
                "a version up to " + newestKnown + " (a higher one needs a newer pagelab)");
        return this;
    }

    void expect(boolean holds, String expectation) {
        if (!holds) {
            throw new ResultFileException(file, path, "expected " + expectation + ", found " + found());
        }
    }

    private String found() {
        if (value.isContainerNode()) {
            return value.isArray() ? "a list" : "an object";
        }
        String literal = value.isMissingNode() ? "nothing" : value.toString();
        return literal.length() > 40 ? literal.substring(0, 40) + "..." : literal;
    }
}
