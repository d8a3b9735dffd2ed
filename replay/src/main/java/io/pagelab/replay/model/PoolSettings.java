package io.pagelab.replay.model;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.config.KswapdKeys;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.spi.Watermarks;
import java.io.Serializable;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the pools of one replay have in common.
 *
 * @param watermarks null for the file's, or else the library's default
 * @param swappiness null for the same
 * @param window of {@code wsclock}, in accesses; null for the same
 * @param store null for one in memory, whose bytes nobody checks
 * @param config what the other components leave open
 * @param pageSize of the library's pool that a replay stands for
 */
public record PoolSettings(
        String reclaimer,
        @Nullable Watermarks watermarks,
        @Nullable Integer swappiness,
        @Nullable Long window,
        @Nullable String store,
        ConfigFile config,
        int pageSize)
        implements Serializable {
    /** The reclaimer that keeps no reserve. It is also how the reference models behave. */
    public static final String DEMAND = "demand";

    private static final String KSWAPD = "kswapd";
    private static final String XNU = "xnu";
    private static final String CACHELIB = "cachelib";
    private static final Set<String> CACHELIB_SIZES = Set.of("cachelib.classes", "cachelib.sizeThresholdPolicy");

    /** A smaller pool would have smaller zones, some of which a replay cannot use. */
    private static final Set<String> SHARES_OF_THE_SIZE = Set.of("nodes", "zones");

    /** Far more than a handle keeps in its own batch of free frames. */
    private static final int SPARE_FRAMES = 4096;

    private static final Watermarks LOWEST_WATERMARKS = new Watermarks(1, 2, 3);

    public PoolSettings {
        if (!PagePool.reclaimers().contains(reclaimer)) {
            throw BadInputException.unknown("reclaimer", reclaimer, PagePool.reclaimers());
        }
        if (watermarks != null && !reclaimer.equals(KSWAPD)) {
            throw new BadInputException(
                    "the " + reclaimer + " reclaimer has no watermarks of this kind; they are for kswapd");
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

    /** The serial form, since the library's watermarks have none. */
    private record Packed(PoolSettings others, int min, int low, int high) implements Serializable {
        private Object readResolve() {
            return others.with(new Watermarks(min, low, high));
        }
    }

    private Object writeReplace() {
        return watermarks == null
                ? this
                : new Packed(with(null), watermarks.min(), watermarks.low(), watermarks.high());
    }

    private PoolSettings with(@Nullable Watermarks marks) {
        return new PoolSettings(reclaimer, marks, swappiness, window, store, config, pageSize);
    }

    /** The library's defaults under this reclaimer. */
    public static PoolSettings of(String reclaimer) {
        return new PoolSettings(reclaimer, null, null, null, null, ConfigFile.NONE, Simulation.LIBRARY_PAGE_SIZE);
    }

    public static boolean goTogether(String reclaimer, String policy) {
        return policy.equals(XNU) || !reclaimer.equals(XNU);
    }

    /** Whether the user set a limit at which a sound pool runs out of memory. */
    public boolean limitsMemory() {
        return config.find(PoolKeys.MIN_TTL).isPresent()
                || config.find(PoolKeys.SWAP_LIMIT).isPresent();
    }

    /** Whether evicted pages pass through the {@link HalvingCodec}. */
    boolean compresses() {
        return reclaimer.equals(XNU);
    }

    /** Sets all but the policy, for a pool that is to count as one of {@code frames} does over so many pages. */
    void applyTo(PoolBuilder builder, long frames, int pages) {
        int simulatedPageSize = simulatedPageSize();
        config.applyTo(builder)
                .pageSize(simulatedPageSize)
                .set("maxMemory", "0") // Nothing resizes a replay, and its sizes are not the file's.
                .set("expectedPages", String.valueOf(pages))
                .reclaimer(reclaimer)
                .store(store == null ? "memory" : store)
                .codec(new HalvingCodec());
        config.find(PoolKeys.SWAP_LIMIT).ifPresent(bytes -> builder.swapLimit(bytes / pageSize * simulatedPageSize));
        tune(builder, swappiness, window);
        size(builder, frames, (long) pages + SPARE_FRAMES);
    }

    /** The counts of the simulated pool, in the terms of the one that it stands for. */
    Counts restate(Counts counts) {
        int simulated = simulatedPageSize();
        return reclaimer.equals(CACHELIB) && simulated != pageSize ? counts.atPageSize(simulated, pageSize) : counts;
    }

    /** Small pages save memory and time, but only where nothing that decides a count goes by bytes. */
    private int simulatedPageSize() {
        boolean bySize = reclaimer.equals(CACHELIB) && !Collections.disjoint(config.keys(), CACHELIB_SIZES);
        return compresses() || bySize ? Math.max(pageSize, Simulation.PAGE_SIZE) : Simulation.PAGE_SIZE;
    }

    /**
     * Where every page fits above the watermarks nothing is ever evicted, and a smaller such pool counts the same. The
     * other reclaimers derive their levels from the size, so they get all of it.
     */
    private void size(PoolBuilder builder, long frames, long enough) {
        Watermarks levels = reclaimer.equals(KSWAPD) ? watermarksFor(frames) : null;
        boolean roomy = levels == null ? reclaimer.equals(DEMAND) && frames > enough : frames - levels.high() > enough;
        roomy &= Collections.disjoint(config.keys(), SHARES_OF_THE_SIZE);
        builder.frames(Math.clamp(roomy ? enough : frames, 1, Integer.MAX_VALUE));
        if (levels != null) {
            builder.watermarks(roomy ? LOWEST_WATERMARKS : levels);
        }
    }

    /** Linux's formula goes by bytes, so the pool must not apply it to its own small pages. */
    private Watermarks watermarksFor(long frames) {
        return watermarks != null
                ? watermarks
                : KswapdKeys.watermarks(config.of(KswapdKeys.ALL), Math.clamp(frames, 1, Integer.MAX_VALUE), pageSize);
    }

    private static void tune(PoolBuilder builder, @Nullable Integer swappiness, @Nullable Long window) {
        if (swappiness != null) {
            builder.set("mglru.swappiness", swappiness.toString());
        }
        if (window != null) {
            builder.set("wsclock.window", window.toString());
        }
    }
}
