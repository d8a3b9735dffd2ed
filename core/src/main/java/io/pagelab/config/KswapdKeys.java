package io.pagelab.config;

import io.pagelab.spi.Watermarks;
import java.util.List;
import java.util.stream.Stream;

/** The settings of {@code kswapd}. */
public final class KswapdKeys {
    public static final Key<Integer> MIN = Key.integer("kswapd.min", 1, Integer.MAX_VALUE);
    public static final Key<Integer> LOW = Key.integer("kswapd.low", 1, Integer.MAX_VALUE);
    public static final Key<Integer> HIGH = Key.integer("kswapd.high", 1, Integer.MAX_VALUE);
    static final Key<Integer> SCALE_FACTOR = Key.integer("kswapd.scaleFactor", 1, 3000);

    public static final List<Key<?>> ALL = List.of(MIN, LOW, HIGH, SCALE_FACTOR);

    private KswapdKeys() {}

    /** Linux's formula gives each level that is not set. */
    public static Watermarks watermarks(Config config, int frames, int pageSize) {
        Watermarks usual = WatermarkFormula.forPool(frames, pageSize, scaleFactor(config));
        int min = config.get(MIN, usual.min());
        int low = config.get(LOW, usual.low());
        int high = config.get(HIGH, usual.high());
        if (min >= low || low >= high) {
            throw new IllegalArgumentException(
                    "kswapd.min, kswapd.low and kswapd.high must rise in that order, but with"
                            + " the defaults for any that are not set they are " + min + ", " + low + " and " + high);
        }
        return new Watermarks(min, low, high);
    }

    /**
     * One zone's levels. Linux's formula shares the pool's {@code min} among the zones by their size. Levels that were
     * set are for all of the {@code startingFrames}, and keep that proportion.
     */
    public static Watermarks ofZone(Config config, int zoneFrames, int poolFrames, int startingFrames, int pageSize) {
        if (Stream.of(MIN, LOW, HIGH).anyMatch(key -> config.find(key) != null)) {
            Watermarks given = watermarks(config, startingFrames, pageSize);
            int min = Math.max(1, share(given.min(), zoneFrames, startingFrames));
            int low = Math.max(min + 1, share(given.low(), zoneFrames, startingFrames));
            return new Watermarks(min, low, Math.max(low + 1, share(given.high(), zoneFrames, startingFrames)));
        }
        Watermarks whole = watermarks(config, poolFrames, pageSize);
        if (zoneFrames == poolFrames) {
            return whole;
        }
        int min = Math.max(1, share(whole.min(), zoneFrames, poolFrames));
        return WatermarkFormula.forZone(min, zoneFrames, scaleFactor(config));
    }

    private static int scaleFactor(Config config) {
        return config.get(SCALE_FACTOR, WatermarkFormula.DEFAULT_SCALE_FACTOR);
    }

    private static int share(int amount, int part, int whole) {
        return (int) ((long) amount * part / whole);
    }
}
