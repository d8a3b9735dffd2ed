package io.pagelab.spi;

/**
 * Levels of the free list, in frames. Immutable, so any thread may use it.
 *
 * @param min at or below this, a fault reclaims for itself
 * @param low at or below this, a fault wakes the background reclaimer
 * @param high above this, the background reclaimer rests
 */
public record Watermarks(int min, int low, int high) {
    /**
     * Checks the levels.
     *
     * @throws IllegalArgumentException unless 0 &lt; min &lt; low &lt; high
     */
    public Watermarks {
        if (min <= 0 || low <= min || high <= low) {
            throw new IllegalArgumentException("watermarks must satisfy 0 < min < low < high, but are min " + min
                    + ", low " + low + ", high " + high);
        }
    }
}
