package io.pagelab.xnu;

import io.pagelab.config.Config;

/**
 * Levels of the free list, in frames.
 *
 * @param reserved below this, only privileged faults get a frame
 * @param min a fault that leaves fewer wakes the scan
 * @param target the scan runs until this many are free
 */
record Thresholds(int reserved, int min, int target) {
    /**
     * XNU's formulas, with caps for small pools. A level that is not given follows from those that are.
     *
     * @throws IllegalArgumentException if the levels are out of order, or do not fit the pool
     */
    static Thresholds of(Config config, int frames, int processors) {
        Preset preset = Preset.of(config);
        int highest = Math.max(2, frames - 1);
        int mostMin = config.get(XnuKeys.TARGET, highest) - 1;
        int mostReserved = Math.min(frames / 16, config.get(XnuKeys.MIN, mostMin) - 1);

        int usualReserved = preset.pick(Math.min(768 + processors, 1700) + 128, 100 + 28);
        int reserved = config.get(XnuKeys.RESERVED, Math.min(usualReserved, mostReserved));
        long usable = Math.max(0, frames - reserved);

        long usualMin = Math.min(reserved + 10L + usable / preset.pick(100, 200), preset.pick(3500, 1500));
        long minGap = Math.clamp(usualMin - reserved, 1, Math.max(1, frames / 8));
        int min = config.get(XnuKeys.MIN, (int) Math.min(reserved + minGap, mostMin));

        long usualTarget = Math.min(reserved + 15L + usable / preset.pick(80, 100), preset.pick(4000, 2000));
        long targetGap = Math.min(Math.max(usualTarget - min, 5), Math.max(1, frames / 8));
        int target = config.get(XnuKeys.TARGET, (int) Math.min(min + targetGap, highest));

        if (reserved >= min || min >= target || target > highest) {
            throw new IllegalArgumentException("xnu.reserved, xnu.min and xnu.target must rise in that order and stay"
                    + " below the pool's " + frames + " frames, but are " + reserved + ", " + min + " and " + target);
        }
        return new Thresholds(reserved, min, target);
    }
}
