package io.pagelab.config;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings that were given, each already valid by itself. Immutable. */
public final class Config {
    public static final Config EMPTY = new Config(Map.of());

    private final Map<String, Object> values;

    private Config(Map<String, Object> values) {
        this.values = values;
    }

    public <T> Config with(Key<T> key, T value) {
        Map<String, Object> changed = new HashMap<>(values);
        changed.put(key.name(), value);
        return new Config(changed);
    }

    public Config without(Key<?> key) {
        Map<String, Object> changed = new HashMap<>(values);
        changed.remove(key.name());
        return new Config(changed);
    }

    public <T> Config withText(Key<T> key, String text) {
        return with(key, key.parse(text));
    }

    @SuppressWarnings("unchecked") // Only a key of this name can have stored the value.
    public <T> @Nullable T find(Key<T> key) {
        return (T) values.get(key.name());
    }

    public <T> T get(Key<T> key, T fallback) {
        T value = find(key);
        return value == null ? fallback : value;
    }
}
