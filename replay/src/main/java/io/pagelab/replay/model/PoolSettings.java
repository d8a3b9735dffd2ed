package io.pagelab.replay.model;

import io.pagelab.PagePool;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.spi.Watermarks;
import org.jspecify.annotations.Nullable;

/**
 * What the pools of one replay have in common.
 *
 * @param watermarks null for those of a pool with as many 4 KiB frames
 * @param swappiness null for the library's default
 */
public record PoolSettings(
        String reclaimer,
        @Nullable Watermarks watermarks,
        @Nullable Integer swappiness) {
    /** The reclaimer that keeps no reserve. It is also how the reference models behave. */
    public static final String DEMAND = "demand";

    private static final int LINUX_PAGE_SIZE = 4096;

    public PoolSettings {
        if (!PagePool.reclaimers().contains(reclaimer)) {
            throw BadInputException.unknown("reclaimer", reclaimer, PagePool.reclaimers());
        }
        if (watermarks != null && reclaimer.equals(DEMAND)) {
            throw new BadInputException("the demand reclaimer has no watermarks; choose another, such as kswapd");
        }
        if (swappiness != null) {
            try {
                PagePool.builder().swappiness(swappiness);
            } catch (IllegalArgumentException e) {
                throw new BadInputException(String.valueOf(e.getMessage()), e);
            }
        }
    }

    /** Null if the reclaimer keeps no reserve. */
    @Nullable
    Watermarks watermarksFor(long frames) {
        if (watermarks != null || reclaimer.equals(DEMAND)) {
            return watermarks;
        }
        return Watermarks.forPool(
                Math.clamp(frames, 1, Integer.MAX_VALUE), LINUX_PAGE_SIZE, Watermarks.DEFAULT_SCALE_FACTOR);
    }
}
