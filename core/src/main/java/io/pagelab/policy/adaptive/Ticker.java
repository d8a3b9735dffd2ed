package io.pagelab.policy.adaptive;

/**
 * Counts events, and gives stamps short enough for a shadow. For the owner of the queues.
 *
 * <p>In a large pool one stamp covers several events, so that stamps always take a thousand times the pool to wrap.
 * A page that stays away for longer looks younger than it is. About one in a thousand of those then passes for recent.
 */
final class Ticker {
    /** As many events as the pool has frames span at most 2 to this power of stamps. */
    private static final int POOL_BITS = 12;

    private final int shift;
    private long events;

    Ticker(int frames) {
        shift = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(frames) - POOL_BITS);
    }

    void tick() {
        events++;
    }

    int stamp() {
        return (int) (events >>> shift) & Mark.STAMPS;
    }

    /** About how many events have passed since the stamp in {@code mark}. */
    long age(int mark) {
        return (long) ((stamp() - mark) & Mark.STAMPS) << shift;
    }
}
