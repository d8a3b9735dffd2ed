package io.pagelab.report.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A place in a JSON file. It knows its own path, so that a complaint can name it. */
public record Field(String file, String path, JsonNode value) {
    /** JSON has no such numbers, so JMH writes them as strings. */
    private static final Set<String> NON_FINITE = Set.of("NaN", "+INF", "-INF", "Infinity", "-Infinity");

    public Field get(String name) {
        return new Field(file, path.isEmpty() ? name : path + "." + name, value.path(name));
    }

    public boolean isPresent() {
        return !value.isMissingNode() && !value.isNull();
    }

    public List<Field> elements() {
        expect(value.isArray(), "a list");
        return IntStream.range(0, value.size())
                .mapToObj(i -> new Field(file, path + "[" + i + "]", value.get(i)))
                .toList();
    }

    /** The members of an object, in their order; none where the object is absent. */
    public Map<String, Field> members() {
        expect(!isPresent() || value.isObject(), "an object");
        Map<String, Field> members = new LinkedHashMap<>();
        value.fieldNames().forEachRemaining(name -> members.put(name, get(name)));
        return members;
    }

    public String text() {
        expect(value.isTextual(), "text");
        return value.textValue();
    }

    public String textOr(String absent) {
        return isPresent() ? text() : absent;
    }

    public long count() {
        expect(value.isIntegralNumber() && value.canConvertToLong() && value.longValue() >= 0, "a count");
        return value.longValue();
    }

    public int smallCount() {
        expect(count() <= Integer.MAX_VALUE, "a smaller count");
        return value.intValue();
    }

    public double number() {
        Double number = finiteNumber();
        expect(number != null, "a finite number");
        return Objects.requireNonNull(number);
    }

    /** Returns null where the number is absent or not finite. */
    public @Nullable Double finiteNumber() {
        if (!isPresent() || (value.isTextual() && NON_FINITE.contains(value.textValue()))) {
            return null;
        }
        expect(value.isNumber(), "a number");
        return Double.isFinite(value.doubleValue()) ? value.doubleValue() : null;
    }

    public <E extends Enum<E>> E oneOf(Class<E> type) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        expect(names.contains(text()), "one of " + String.join(", ", names));
        return type.getEnumConstants()[names.indexOf(text())];
    }

    /** Returns this document, unless it is in a format that this code does not know. */
    public Field inFormat(int newestKnown) {
        Field version = get("formatVersion");
        version.expect(
                version.count() >= 1 && version.count() <= newestKnown,
                "a version up to " + newestKnown + " (a higher one needs a newer pagelab)");
        return this;
    }

    public void expect(boolean holds, String expectation) {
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
