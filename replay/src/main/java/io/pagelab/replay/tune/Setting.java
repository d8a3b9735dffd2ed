package io.pagelab.replay.tune;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * One candidate. Two are equal if they set a pool up alike.
 *
 * @param keys all that are tuned, the levels' own included, as a settings file gives them
 */
public record Setting(Levels levels, Map<String, String> keys) {
    public Setting {
        keys = Collections.unmodifiableMap(new LinkedHashMap<>(keys));
    }

    public String value(String key) {
        return Objects.requireNonNull(keys.get(key), key);
    }

    /** On one line, as in "lpet.high=950 lpet.low=900". */
    public String text() {
        return keys.entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
    }
}
