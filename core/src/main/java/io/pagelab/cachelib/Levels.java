package io.pagelab.cachelib;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** One bank's watermarks, in free frames. */
record Levels(int low, int promotion, int high) {
    record Percentages(double low, double promotion, double high) {
        /**
         * Rounding would merge the levels of a tiny bank, which would then never drain or never have room to promote
         * into. So they keep their order, a frame apart, as long as that leaves half of the bank in use.
         */
        Levels of(int frames) {
            int lowLevel = share(frames, low, RoundingMode.FLOOR);
            int promotionLevel = Math.max(share(frames, promotion, RoundingMode.FLOOR), lowLevel + 1);
            int apart = (promotion < high ? promotionLevel : lowLevel) + 1;
            int highLevel = Math.max(share(frames, high, RoundingMode.FLOOR), Math.min(apart, frames / 2));
            return new Levels(lowLevel, promotionLevel, highLevel);
        }
    }

    /** In decimal, since a double makes 0.57 % of 10000 frames less than 57. */
    static int share(int frames, double percent, RoundingMode rounding) {
        return BigDecimal.valueOf(percent)
                .multiply(BigDecimal.valueOf(frames))
                .movePointLeft(2)
                .setScale(0, rounding)
                .intValueExact();
    }

    boolean startsDraining(int free) {
        return free <= low && free < high;
    }

    /** For a bank that is draining. */
    int evictionsWanted(int free) {
        return Math.max(0, high - free);
    }

    /** Into this bank. */
    int promotionsWanted(int free) {
        return Math.max(0, free - promotion);
    }
}
