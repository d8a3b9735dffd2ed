package io.pagelab.cachelib;

import java.math.RoundingMode;
import java.util.function.BooleanSupplier;

/**
 * Chooses between the top tier and the bottom one for a page that is about to be loaded. The watermarks are percentages
 * of the top tier's class that are free.
 *
 * @param sizeThreshold in bytes, or 0 to leave the choice between the watermarks to {@code topTier}
 */
record Placement(double topTierEviction, double minAllocation, double maxAllocation, long sizeThreshold, Lot topTier) {
    /** The rule for one class, in free frames. Any thread may ask it. */
    record Rule(int evictBelow, int bottomUpTo, int topFrom, BooleanSupplier between) {
        boolean choosesTop(int free) {
            if (free < evictBelow || free >= topFrom) {
                return true;
            }
            return free > bottomUpTo && between.getAsBoolean();
        }
    }

    Rule forClass(int frames, int frameSize) {
        return new Rule(
                Levels.share(frames, topTierEviction, RoundingMode.CEILING),
                Levels.share(frames, minAllocation, RoundingMode.FLOOR),
                Levels.share(frames, maxAllocation, RoundingMode.CEILING),
                sizeThreshold > 0 ? () -> frameSize < sizeThreshold : topTier::wins);
    }
}
