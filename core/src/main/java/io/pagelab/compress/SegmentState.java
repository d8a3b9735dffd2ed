package io.pagelab.compress;

/**
 * The word that decides a segment's life, so that one CAS settles an append against its emptying.
 *
 * <pre>
 * 63      CLAIMED     one thread is emptying it, and nothing may be appended
 * 62..32  fill        the bytes handed out; it only rises, so no offset is used twice
 * 31..0   references  one for each live piece of a record, and for each thread that holds it; 0 is dead
 * </pre>
 */
final class SegmentState {
    static final long DEAD = 0;
    static final long REFERENCE = 1;
    static final long CLAIMED = Long.MIN_VALUE;

    private static final int FILL_SHIFT = 32;

    private SegmentState() {}

    static long withPiece(long state, int bytes) {
        return state + ((long) bytes << FILL_SHIFT) + REFERENCE;
    }

    static int fill(long state) {
        return (int) ((state & ~CLAIMED) >>> FILL_SHIFT);
    }

    static int references(long state) {
        return (int) state;
    }

    /** Whether it is alive and unclaimed. */
    static boolean isOpen(long state) {
        return references(state) > 0 && (state & CLAIMED) == 0;
    }
}
