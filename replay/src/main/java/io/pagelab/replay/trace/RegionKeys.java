package io.pagelab.replay.trace;

import java.nio.ByteBuffer;

/**
 * Makes one key of a region, or a disk, and a page in it. Different pairs get different keys.
 *
 * <pre>
 * 63      LISTED  the pair is too large for the fields below, and the rest is its number in a dictionary
 * 62..40  region
 * 39..0   page
 * </pre>
 */
final class RegionKeys {
    private static final int PAGE_BITS = 40;
    private static final int REGION_BITS = 23;
    private static final long LISTED = Long.MIN_VALUE;

    private final Dictionary large = new Dictionary();

    long of(long region, long page) {
        if (region >>> REGION_BITS == 0 && page >>> PAGE_BITS == 0) {
            return region << PAGE_BITS | page;
        }
        ByteBuffer pair = ByteBuffer.allocate(2 * Long.BYTES).putLong(region).putLong(page);
        return LISTED | large.numberOf(pair.array());
    }
}
