package io.pagelab.policy.mglru;

import static io.pagelab.policy.mglru.Label.ANON;
import static io.pagelab.policy.mglru.Label.FILE;
import static io.pagelab.policy.mglru.Label.TIERS;
import static io.pagelab.policy.mglru.Label.TYPES;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Steers eviction toward the type and the tiers whose pages come back least: the proportional and integral parts of a
 * PID controller over refaults per page evicted. Any thread may count; the rest is for the owner of the lists.
 */
final class Controller {
    static final int MAX_SWAPPINESS = 200;

    /** Fewer refaults than this are noise. */
    private static final int MIN_BATCH = 64;

    private final AtomicLongArray refaulted = new AtomicLongArray(TYPES * TIERS);

    /** Evicted, or spared for their tier. */
    private final AtomicLongArray total = new AtomicLongArray(TYPES * TIERS);

    private final long[] averageRefaulted = new long[TYPES * TIERS];
    private final long[] averageTotal = new long[TYPES * TIERS];

    void countRefault(int type, int tier) {
        refaulted.incrementAndGet(index(type, tier));
    }

    void countEvictedOrProtected(int type, int tier) {
        total.incrementAndGet(index(type, tier));
    }

    /** Folds the live counts into the averages, as the type's oldest generation ends. */
    void endGeneration(int type) {
        for (int index = index(type, 0); index < index(type, TIERS); index++) {
            averageRefaulted[index] = (averageRefaulted[index] + refaulted.getAndSet(index, 0)) / 2;
            averageTotal[index] = (averageTotal[index] + total.getAndSet(index, 0)) / 2;
        }
    }

    /** The type whose first tier is cheaper to evict, with swappiness as the gain. */
    int cheaperType(int swappiness) {
        return isCheaper(ANON, gain(ANON, swappiness), FILE, 0, gain(FILE, swappiness)) ? FILE : ANON;
    }

    /** The highest tier to evict when {@link #cheaperType} chose: those that are still cheaper than the other type. */
    int tierLimitAgainstOtherType(int type, int swappiness) {
        int other = TYPES - 1 - type;
        return tierLimit(other, gain(other, swappiness), type, gain(type, swappiness));
    }

    /** The highest tier to evict otherwise: those that refault at most twice as often as the first. */
    int tierLimit(int type) {
        return tierLimit(type, 1, type, 2);
    }

    private int tierLimit(int setPointType, int setPointGain, int type, int gain) {
        int tier = 1;
        while (tier < TIERS && isCheaper(setPointType, setPointGain, type, tier, gain)) {
            tier++;
        }
        return tier - 1;
    }

    /** The set point is always a first tier. */
    private boolean isCheaper(int setPointType, int setPointGain, int type, int tier, int gain) {
        int setPoint = index(setPointType, 0);
        int variable = index(type, tier);
        return refaults(variable) < MIN_BATCH
                || isProductAtMost(
                        refaults(variable) * setPointGain,
                        total(setPoint) + MIN_BATCH,
                        (refaults(setPoint) + 1) * gain,
                        total(variable));
    }

    /** Whether a × b ≤ c × d, none of them negative. In 64 bits the products would overflow near 2^28 refaults. */
    static boolean isProductAtMost(long a, long b, long c, long d) {
        int high = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
        return high != 0 ? high < 0 : Long.compareUnsigned(a * b, c * d) <= 0;
    }

    private long refaults(int index) {
        return averageRefaulted[index] + refaulted.get(index);
    }

    private long total(int index) {
        return averageTotal[index] + total.get(index);
    }

    private static int gain(int type, int swappiness) {
        return type == ANON ? swappiness : MAX_SWAPPINESS - swappiness;
    }

    private static int index(int type, int tier) {
        return type * TIERS + tier;
    }
}
