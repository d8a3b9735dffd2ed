package io.pagelab.replay.input;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.config.PoolKeys;
import io.pagelab.config.SettingsFile;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The settings of {@code --config}, read once and checked by the library's own code. They may hold a password, so only
 * the file's name is for showing. Immutable.
 */
public final class ConfigFile implements Serializable {
    public static final ConfigFile NONE = new ConfigFile("", Map.of());

    private static final long serialVersionUID = 1L;

    /** These are made absolute, because a fork has another working directory. */
    private static final List<String> PATHS = List.of(PoolKeys.SWAP_DIRECTORY.name(), "redis.caFile");

    private final String name;
    private final LinkedHashMap<String, String> values;

    private ConfigFile(String name, Map<String, String> values) {
        this.name = name;
        this.values = new LinkedHashMap<>(values);
    }

    /** Throws {@link BadInputException} for whatever {@link PoolBuilder#load} would refuse. */
    public static ConfigFile read(Path file) {
        Map<String, String> values = new LinkedHashMap<>();
        try {
            SettingsFile settings = SettingsFile.read(file);
            settings.applyTo(PagePool.builder()::set);
            settings.applyTo(values::put);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
        for (String key : PATHS) {
            values.computeIfPresent(
                    key, (_, text) -> Path.of(text.strip()).toAbsolutePath().toString());
        }
        return new ConfigFile(file.toString(), values);
    }

    /**
     * Returns this, unless the swap directory is needed and cannot take a file. Otherwise it need not exist, since the
     * settings may be meant for another machine.
     *
     * @param swapsToStore whether the run evicts to a real store. A tier or a zone may need the folder even without.
     */
    public ConfigFile requireSwapDirectory(boolean swapsToStore) {
        boolean needed = swapsToStore
                || values.getOrDefault("cachelib.tiers", "").contains("file")
                || values.getOrDefault("zones", "").contains("device");
        Path folder = find(PoolKeys.SWAP_DIRECTORY).orElse(null);
        if (needed && folder != null && !(Files.isDirectory(folder) && Files.isWritable(folder))) {
            String cause = Files.notExists(folder) ? "does not exist" : "is not a folder that can be written";
            throw new BadInputException(name + ": the swapDirectory " + folder + " " + cause);
        }
        return this;
    }

    public boolean isGiven() {
        return !name.isEmpty();
    }

    public Set<String> keys() {
        return Set.copyOf(values.keySet());
    }

    public <T> Optional<T> find(Key<T> key) {
        return Optional.ofNullable(values.get(key.name())).map(key::parse);
    }

    /** What the file says about these keys. */
    public Config of(List<Key<?>> keys) {
        Config config = Config.EMPTY;
        for (Key<?> key : keys) {
            String text = values.get(key.name());
            config = text == null ? config : config.withText(key, text);
        }
        return config;
    }

    public ConfigFile with(String key, String value) {
        var changed = new ConfigFile(name, values);
        changed.values.put(key, value);
        return changed;
    }

    public PoolBuilder applyTo(PoolBuilder builder) {
        values.forEach(builder::set);
        return builder;
    }

    /** The file's name, as the user gave it. */
    @Override
    public String toString() {
        return name;
    }
}
