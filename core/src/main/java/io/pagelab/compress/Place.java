package io.pagelab.compress;

/**
 * Where the page of one slot is, in one word. Zero means nowhere, so fresh memory is a valid table.
 *
 * <pre>
 * REPEATED  63..32 the word that fills the page                     1..0 kind
 * PACKED    63..32 segment          31..2 the record's offset in it  1..0 kind
 * SWAPPED   63..32 slot of the swap area                            1..0 kind
 * </pre>
 */
final class Place {
    static final long NOWHERE = 0;

    static final int REPEATED = 1;
    static final int PACKED = 2;
    static final int SWAPPED = 3;
    static final int KINDS = 4;

    private static final int OFFSET_SHIFT = 2;
    private static final int NUMBER_SHIFT = 32;

    private Place() {}

    static long repeated(int word) {
        return ((long) word << NUMBER_SHIFT) | REPEATED;
    }

    static long packed(int segment, int offset) {
        return ((long) segment << NUMBER_SHIFT) | ((long) offset << OFFSET_SHIFT) | PACKED;
    }

    static long swapped(int areaSlot) {
        return ((long) areaSlot << NUMBER_SHIFT) | SWAPPED;
    }

    static int kind(long place) {
        return (int) place & (KINDS - 1);
    }

    static int word(long repeated) {
        return number(repeated);
    }

    static int segment(long packed) {
        return number(packed);
    }

    static int offset(long packed) {
        return (int) packed >>> OFFSET_SHIFT;
    }

    static int areaSlot(long swapped) {
        return number(swapped);
    }

    private static int number(long place) {
        return (int) (place >>> NUMBER_SHIFT);
    }
}
