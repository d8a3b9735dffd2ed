package io.pagelab.spi;

/**
 * Levels of the free list, in frames.
 *
 * @param min at or below this, a fault reclaims for itself
 * @param low at or below this, a fault wakes the background reclaimer
 * @param high above this, the background reclaimer rests
 */
public record Watermarks(int min, int low, int high) {
    /** Linux's default {@code vm.watermark_scale_factor}: the levels are 0.1 % of the pool apart. */
    public static final int DEFAULT_SCALE_FACTOR = 10;

    private static final int MAX_SCALE_FACTOR = 3000;
    private static final int SHORTEST_RUN = 64;

    /** @throws IllegalArgumentException unless 0 &lt; min &lt; low &lt; high */
    public Watermarks {
        if (min <= 0 || low <= min || high <= low) {
            throw new IllegalArgumentException("watermarks must satisfy 0 < min < low < high, but are min " + min
                    + ", low " + low + ", high " + high);
        }
    }

    /**
     * Linux's formula, but for two rules that only bear on small pools. {@code min} is at most a sixteenth of the pool,
     * since Linux's floor of 128 KiB would swallow it. And {@code high} is at least 64 frames above {@code low}, or a
     * thirty-second of the pool, so that the fault that pays for waking the reclaimer gets enough for it.
     *
     * @param scaleFactor the distance between levels, in ten-thousandths of the pool, from 1 to 3000
     */
    public static Watermarks forPool(int frames, int pageSize, int scaleFactor) {
        if (scaleFactor < 1 || scaleFactor > MAX_SCALE_FACTOR) {
            throw new IllegalArgumentException(
                    "the watermark scale factor must be from 1 to " + MAX_SCALE_FACTOR + ", not " + scaleFactor);
        }
        if (frames < 1 || pageSize < 1) {
            throw new IllegalArgumentException("a pool cannot have " + frames + " frames of " + pageSize + " bytes");
        }
        long memoryKiB = (long) frames * pageSize / 1024;
        long minFreeKiB = Math.clamp((long) Math.sqrt(16.0 * memoryKiB), 128, 262_144);
        int min = Math.clamp(minFreeKiB * 1024 / pageSize, 1, Math.max(1, frames / 16));
        int gap = (int) Math.max(Math.max(1, min / 4), (long) frames * scaleFactor / 10_000);
        return new Watermarks(min, min + gap, min + gap + Math.max(gap, Math.min(SHORTEST_RUN, frames / 32)));
    }
}
