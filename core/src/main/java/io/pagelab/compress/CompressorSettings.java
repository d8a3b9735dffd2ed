package io.pagelab.compress;

import io.pagelab.config.Key;
import io.pagelab.design.PoolSpec;
import io.pagelab.spi.Codec;

/** The compressor's keys, and what they come to for one pool. */
final class CompressorSettings {
    enum CodecName {
        LZ4,
        NONE
    }

    static final Key<CodecName> CODEC = Key.choice("compressor.codec", CodecName.class);
    static final Key<Double> LIMIT = Key.percent("compressor.limit");
    static final Key<Boolean> VERIFY = Key.flag("compressor.verify");

    private static final double DEFAULT_LIMIT = 50;
    private static final int HIGHEST_LIMIT = 90;

    /** Pages of one word take no frame, so only this bounds their slots. It is more than LZ4 can pack. */
    private static final int MOST_PAGES_PER_FRAME = 256;

    private static final int FEWEST_FRAMES_FOR_ONE_SPARE = 4;
    private static final int FEWEST_FRAMES_FOR_TWO_SPARES = 16;

    private CompressorSettings() {}

    static boolean isEnabled(PoolSpec spec) {
        return spec.config().get(CODEC, CodecName.LZ4) != CodecName.NONE;
    }

    /** The most of a bank's {@code frames} that the compressor may have. */
    static int frameLimit(PoolSpec spec, int frames) {
        double percent = spec.config().get(LIMIT, DEFAULT_LIMIT);
        if (percent > HIGHEST_LIMIT) {
            throw new IllegalArgumentException(
                    LIMIT.name() + " must be at most " + HIGHEST_LIMIT + " %, to leave frames for pages in use");
        }
        return (int) (frames * percent / 100);
    }

    /** How many frames of the limit are left to the compactor, which has to copy before it can free. */
    static int spareFrames(int limit) {
        return limit >= FEWEST_FRAMES_FOR_TWO_SPARES ? 2 : limit >= FEWEST_FRAMES_FOR_ONE_SPARE ? 1 : 0;
    }

    static int slotLimit(PoolSpec spec, int frames) {
        return (int) Math.min(Integer.MAX_VALUE, spec.swapSlots() + (long) frames * MOST_PAGES_PER_FRAME);
    }

    static GuardedCodec codec(PoolSpec spec, int pageSize) {
        Codec own = spec.codec();
        return new GuardedCodec(
                own != null ? own : lz4(), pageSize, spec.config().get(VERIFY, own != null));
    }

    private static Codec lz4() {
        try {
            return new Lz4Codec();
        } catch (NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    "the compressor needs LZ4: add the dependency at.yawk.lz4:lz4-java (the module org.lz4.java),"
                            + " give a codec of your own, or set " + CODEC.name() + "=none",
                    missing);
        }
    }
}
