package io.pagelab.cachelib;

import java.util.concurrent.atomic.AtomicLong;

/** A draw with a fixed chance. The nth draw depends on the seed alone, so a stepped pool repeats. Any thread may draw. */
final class Lot {
    /** Keeps the lots of one seed apart. */
    enum Purpose {
        PLACEMENT,
        RESCUE,
        LOWER_TIER_HIT
    }

    /** The constants of the SplitMix generator. */
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private static final long FIRST_MIXER = 0xBF58476D1CE4E5B9L;
    private static final long SECOND_MIXER = 0x94D049BB133111EBL;

    private final double percent;
    private final AtomicLong state;

    @SuppressWarnings("EnumOrdinal") // Any distinct numbers would do, if they are the same on every run.
    Lot(double percent, int seed, Purpose purpose, int bank) {
        this.percent = percent;
        this.state =
                new AtomicLong(mix(((long) seed << Integer.SIZE) + purpose.ordinal() * (long) Layout.MAX_BANKS + bank));
    }

    /** A certain outcome writes nothing shared. */
    boolean wins() {
        if (percent <= 0 || percent >= 100) {
            return percent > 0;
        }
        double fraction = (mix(state.addAndGet(GOLDEN_GAMMA)) >>> Integer.SIZE) / 0x1p32;
        return fraction * 100 < percent;
    }

    private static long mix(long value) {
        long bits = (value ^ (value >>> 30)) * FIRST_MIXER;
        bits = (bits ^ (bits >>> 27)) * SECOND_MIXER;
        return bits ^ (bits >>> 31);
    }
}
