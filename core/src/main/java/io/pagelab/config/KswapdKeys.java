package io.pagelab.config;

import io.pagelab.spi.Watermarks;
import java.util.List;

/** The settings of {@code kswapd}. */
public final class KswapdKeys {
    public static final Key<Integer> MIN = Key.integer("kswapd.min", 1, Integer.MAX_VALUE);
    public static final Key<Integer> LOW = Key.integer("kswapd.low", 1, Integer.MAX_VALUE);
    public static final Key<Integer> HIGH = Key.integer("kswapd.high", 1, Integer.MAX_VALUE);
    private static final Key<Integer> SCALE_FACTOR = Key.integer("kswapd.scaleFactor", 1, 3000);

    public static final List<Key<?>> ALL = List.of(MIN, LOW, HIGH, SCALE_FACTOR);

    private KswapdKeys() {}

    /** Linux's formula gives each level that is not set. */
    public static Watermarks watermarks(Config config, int frames, int pageSize) {
        Watermarks usual =
                Watermarks.forPool(frames, pageSize, config.get(SCALE_FACTOR, Watermarks.DEFAULT_SCALE_FACTOR));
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
}
