package io.pagelab.policy.mglru;

/**
 * How MGLRU is tuned.
 *
 * @param swappiness from 0, which evicts anonymous pages only as a last resort, to 200, which prefers anonymous ones
 * @param walk off, aging relies on look-around alone, as Linux does with no hardware accessed bit
 * @param demoteNeighbours moves the unused neighbours of a victim to the oldest generation; Linux has no such thing
 * @param countSoftFaults counts each generation in which a page was accessed toward its tier, as bulk copies are counted
 * @param filter whether a walk skips the tables that its Bloom filter does not know; off only to measure what that saves
 */
public record MglruSettings(
        int swappiness, boolean walk, boolean demoteNeighbours, boolean countSoftFaults, boolean filter) {
    public static final MglruSettings DEFAULT = new MglruSettings(60, true, false, false);

    public MglruSettings(int swappiness, boolean walk, boolean demoteNeighbours, boolean countSoftFaults) {
        this(swappiness, walk, demoteNeighbours, countSoftFaults, true);
    }

    public MglruSettings {
        if (swappiness < 0 || swappiness > Controller.MAX_SWAPPINESS) {
            throw new IllegalArgumentException("swappiness must be from 0 to 200, not " + swappiness);
        }
    }
}
