package io.pagelab.replay.tune;

import io.pagelab.config.Key;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.Scenario;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the settings file that a tuning ends in. */
public final class PoolFile {
    public static final String NAME = "pool.properties";

    /** It may hold a password, and a report's folder gets passed around. */
    public static final String SECRET = "redis.url";

    private static final Set<String> NOT_COPIED = Set.of(PoolKeys.MEMORY.name(), "kswapd.scaleFactor", SECRET);

    private PoolFile() {}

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
        if (config.keys().contains(SECRET)) {
            text.append("# Add " + SECRET + " again: it may hold a password, and was left out.\n");
        }
        for (Map<String, String> group : List.of(pool, setting.keys())) {
            text.append('\n');
            group.forEach((key, value) -> text.append(key + " = " + escape(value) + "\n"));
        }
        return text.toString();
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
