package io.pagelab.compress;

/**
 * What stands before each piece of a record, so that a segment can be walked.
 *
 * <pre>
 * 63..32  the slot that the record was written for
 * 31..0   the bytes of the record from here on; those that pass the segment's end are in a second piece
 * </pre>
 */
final class Header {
    static final int BYTES = Long.BYTES;

    private static final int SLOT_SHIFT = 32;

    private Header() {}

    static long of(int slot, int length) {
        return ((long) slot << SLOT_SHIFT) | length;
    }

    static int slot(long header) {
        return (int) (header >>> SLOT_SHIFT);
    }

    static int length(long header) {
        return (int) header;
    }
}
