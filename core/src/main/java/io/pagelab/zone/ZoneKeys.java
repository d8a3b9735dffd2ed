package io.pagelab.zone;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings that shape a pool's memory. */
public final class ZoneKeys {
    /** A fault may look at every zone, and every handle has a batch and a scan for each. */
    private static final int MAX_NODES = 16;

    private static final Pattern SHARE = Pattern.compile("(dma|normal|movable|device) *: *(\\d{1,6})");

    public static final Key<Integer> NODES = Key.integer("nodes", 1, MAX_NODES);
    public static final Key<Map<Kind, Integer>> ZONES = new Key<>("zones", ZoneKeys::shares);
    public static final Key<Long> MAX_MEMORY = Key.bytes("maxMemory");
    public static final Key<Long> SECTION_SIZE =
            Key.bytes("sectionSize").where(bytes -> Long.bitCount(bytes) == 1, "a power of two");

    public static final List<Key<?>> ALL = List.of(NODES, ZONES, MAX_MEMORY, SECTION_SIZE);

    static final Map<Kind, Integer> ONLY_NORMAL = Map.of(Kind.NORMAL, 1);

    private ZoneKeys() {}

    /** Whether the settings ask for more than one zone of a fixed size. */
    public static boolean areInUse(Config config) {
        return config.get(NODES, 1) > 1 || config.get(ZONES, ONLY_NORMAL).size() > 1 || config.get(MAX_MEMORY, 0L) > 0;
    }

    private static Map<Kind, Integer> shares(String text) {
        Map<Kind, Integer> shares = new EnumMap<>(Kind.class);
        for (String item : text.split(",", -1)) {
            Matcher parts = SHARE.matcher(item.strip().toLowerCase(Locale.ROOT));
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "zones with their shares, such as normal:1,movable:3, from dma, normal, movable and device");
            }
            Kind kind = Kind.valueOf(parts.group(1).toUpperCase(Locale.ROOT));
            int share = Integer.parseInt(parts.group(2));
            if (shares.put(kind, share) != null) {
                throw new IllegalArgumentException("a list that names each kind once");
            }
            if (share == 0 && kind != Kind.MOVABLE) {
                throw new IllegalArgumentException("a list in which only the movable zone has a share of 0");
            }
        }
        if (!shares.containsKey(Kind.NORMAL)) {
            throw new IllegalArgumentException("a list that has a normal zone");
        }
        return shares;
    }
}
