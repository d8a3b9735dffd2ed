package io.pagelab.replay.tune;

import io.pagelab.config.Key;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the settings file that a tuning ends in. */
public final class PoolFile {
    public static final String NAME = "pool.properties";

    private static final String URL = "redis.url";

    private static final Set<String> NOT_COPIED = Set.of(PoolKeys.MEMORY.name(), "kswapd.scaleFactor");

    private PoolFile() {}

    /**
     * Throws {@link BadInputException} if writing into the folder would replace the settings' own file, and so lose its
     * password.
     */
    public static void checkFolder(Path folder, ConfigFile settings) throws IOException {
        Path file = folder.resolve(NAME);
        if (holdsPassword(settings) && Files.exists(file) && Files.isSameFile(file, Path.of(settings.toString()))) {
            throw new BadInputException(
                    settings + " would be replaced by a file without its " + URL + "; give another --out");
        }
    }

    /** The whole pool: its size, the setting, and whatever else the space was given. */
    public static String text(Space space, Scenario scenario, Setting setting, List<String> comments) {
        Map<String, String> pool = new LinkedHashMap<>();
        pool.put(PoolKeys.VERSION.name(), "1");
        pool.put(PoolKeys.FRAMES.name(), String.valueOf(scenario.frames()));
        pool.put(PoolKeys.PAGE_SIZE.name(), String.valueOf(scenario.pageSize()));
        pool.put(PoolKeys.POLICY.name(), space.policy());
        pool.put(PoolKeys.RECLAIMER.name(), space.reclaimer());
        ConfigFile config = space.config(setting);
        config.keys().stream()
                .filter(key -> !NOT_COPIED.contains(key) && !setting.keys().containsKey(key))
                .sorted()
                .forEach(key -> pool.putIfAbsent(key, config.find(Key.text(key)).orElseThrow()));
        var text = new StringBuilder();
        comments.forEach(comment -> text.append("# " + UserText.escape(comment) + "\n"));
        if (holdsPassword(config)) {
            pool.remove(URL);
            text.append("# Add " + URL + " again: it holds a password, and was left out.\n");
        }
        for (Map<String, String> group : List.of(pool, setting.keys())) {
            text.append('\n');
            group.forEach((key, value) -> text.append(key + " = " + escape(value) + "\n"));
        }
        return text.toString();
    }

    /** It is never written, since a report's folder gets passed around. */
    private static boolean holdsPassword(ConfigFile settings) {
        return settings.find(Key.text(URL)).filter(url -> url.contains("@")).isPresent();
    }

    /** Keeps a path from being read as an escape, a comment or a quotation. */
    private static String escape(String value) {
        var escaped = new StringBuilder();
        value.chars().forEach(character -> {
            boolean plain = character >= ' ' && character <= '~' && "\\#;'\"".indexOf(character) < 0;
            escaped.append(
                    plain
                            ? Character.toString(character)
                            : "\\u" + HexFormat.of().toHexDigits((char) character));
        });
        return escaped.toString();
    }
}
