package io.pagelab.shootdown;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import java.util.List;

/**
 * The {@code tlb.*} settings.
 *
 * @param gather how many frames share a shootdown in {@link TlbMode#BATCHED} mode
 */
public record TlbSettings(TlbMode mode, int gather) {
    public static final TlbSettings DEFAULT = new TlbSettings(TlbMode.LAZY, 64);

    public static final Key<TlbMode> MODE = Key.choice("tlb.mode", TlbMode.class);
    public static final Key<Integer> GATHER = Key.integer("tlb.gather", 1, 4096);

    public static final List<Key<?>> KEYS = List.of(MODE, GATHER);

    public static TlbSettings of(Config config) {
        return new TlbSettings(config.get(MODE, DEFAULT.mode), config.get(GATHER, DEFAULT.gather));
    }

    /** 0 if there are no shootdowns. */
    int framesPerShootdown() {
        return switch (mode) {
            case LAZY -> 0;
            case EAGER -> 1;
            case BATCHED -> gather;
        };
    }
}
