package io.pagelab.config;

import io.pagelab.spi.Watermarks;

/** The levels that {@code kswapd} has unless they are set. */
public final class WatermarkFormula {
    /** Linux's default {@code vm.watermark_scale_factor}: the levels are 0.1 % of the pool apart. */
    static final int DEFAULT_SCALE_FACTOR = 10;

    private static final int SHORTEST_RUN = 64;

    private WatermarkFormula() {}

    public static Watermarks forPool(int frames, int pageSize) {
        return forPool(frames, pageSize, DEFAULT_SCALE_FACTOR);
    }

    /**
     * Linux's formula, but for two rules that only bear on small pools. {@code min} is at most a sixteenth of the pool,
     * since Linux's floor of 128 KiB would swallow it. And {@code high} is at least 64 frames above {@code low}, or a
     * thirty-second of the pool, so that the fault that pays for waking the reclaimer gets enough for it.
     *
     * @param scaleFactor the distance between levels, in ten-thousandths of the pool
     */
    public static Watermarks forPool(int frames, int pageSize, int scaleFactor) {
        if (frames < 1 || pageSize < 1) {
            throw new IllegalArgumentException("a pool cannot have " + frames + " frames of " + pageSize + " bytes");
        }
        long memoryKiB = (long) frames * pageSize / 1024;
        long minFreeKiB = Math.clamp((long) Math.sqrt(16.0 * memoryKiB), 128, 262_144);
        int min = Math.clamp(minFreeKiB * 1024 / pageSize, 1, Math.max(1, frames / 16));
        return above(min, frames, scaleFactor, Math.min(SHORTEST_RUN, frames / 32));
    }

    /** For one zone of several, whose {@code min} is its share of the pool's. */
    static Watermarks forZone(int min, int frames, int scaleFactor) {
        return above(min, frames, scaleFactor, 0);
    }

    private static Watermarks above(int min, int frames, int scaleFactor, int shortestRun) {
        int gap = (int) Math.max(Math.max(1, min / 4), (long) frames * scaleFactor / 10_000);
        return new Watermarks(min, min + gap, min + gap + Math.max(gap, shortestRun));
    }
}
