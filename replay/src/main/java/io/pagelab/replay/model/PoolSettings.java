package io.pagelab.replay.model;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.spi.Watermarks;
import org.jspecify.annotations.Nullable;

/**
 * What the pools of one replay have in common.
 *
 * @param watermarks null for those of a pool with as many 4 KiB frames
 * @param swappiness null for the library's default
 * @param window of {@code wsclock}, in accesses; null for the library's default
 * @param store null for one in memory, whose bytes nobody checks
 */
public record PoolSettings(
        String reclaimer,
        @Nullable Watermarks watermarks,
        @Nullable Integer swappiness,
        @Nullable Long window,
        @Nullable String store) {
    /** The reclaimer that keeps no reserve. It is also how the reference models behave. */
    public static final String DEMAND = "demand";

    public PoolSettings {
        if (!PagePool.reclaimers().contains(reclaimer)) {
            throw BadInputException.unknown("reclaimer", reclaimer, PagePool.reclaimers());
        }
        if (watermarks != null && reclaimer.equals(DEMAND)) {
            throw new BadInputException("the demand reclaimer has no watermarks; choose another, such as kswapd");
        }
        if (store != null && !PagePool.stores().contains(store)) {
            throw BadInputException.unknown("store", store, PagePool.stores());
        }
        try {
            tune(PagePool.builder(), swappiness, window);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Sets what depends on neither the policy nor the size. */
    void applyTo(PoolBuilder builder) {
        builder.reclaimer(reclaimer).store(store == null ? "memory" : store);
        tune(builder, swappiness, window);
    }

    private static void tune(PoolBuilder builder, @Nullable Integer swappiness, @Nullable Long window) {
        if (swappiness != null) {
            builder.swappiness(swappiness);
        }
        if (window != null) {
            builder.wsclockWindow(window);
        }
    }

    /** Null if the reclaimer keeps no reserve. */
    @Nullable
    Watermarks watermarksFor(long frames) {
        if (watermarks != null || reclaimer.equals(DEMAND)) {
            return watermarks;
        }
        return Simulation.defaultWatermarks(frames);
    }
}
