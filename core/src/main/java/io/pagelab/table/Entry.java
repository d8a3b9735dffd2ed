package io.pagelab.table;

import io.pagelab.spi.Policy;

/**
 * One 64-bit word of the page table. Zero means empty, so fresh memory is a valid table.
 *
 * <pre>
 *         RESIDENT              EVICTED                LINK
 * 63..32  frame                 swap slot, or -1       child table
 * 31..8   12..9  COPIES         refault shadow         31..3  the child's incarnation
 *         8      ACCESSED
 *  7..3   reserved for rights and large leaves
 *  2..0   kind: EMPTY, RESIDENT, IN_TRANSIT (one thread is loading the page), EVICTED or LINK
 * </pre>
 *
 * ACCESSED records a load, a store or a pin. COPIES counts bulk copies in unary, so that recording one is also no more
 * than setting a clear bit. The dirty bit is in the frame's word, where a writer sets it for free as it unlocks.
 */
public final class Entry {
    public static final long EMPTY = 0;
    public static final long IN_TRANSIT = 2;

    public static final long ACCESSED = 1L << 8;
    public static final long COPIES = 0xFL << 9;
    public static final long USES = ACCESSED | COPIES;

    /** Incarnations wrap at this mask. */
    static final int INCARNATIONS = (1 << 29) - 1;

    private static final long RESIDENT = 1;
    private static final long EVICTED = 3;
    private static final long LINK = 4;
    private static final long KIND = 7;

    private static final int NUMBER_SHIFT = 32;
    private static final int SHADOW_SHIFT = 8;
    private static final int SHADOWS = (1 << Policy.SHADOW_BITS) - 1;
    private static final int INCARNATION_SHIFT = 3;

    private Entry() {}

    public static long resident(int frame, boolean accessed) {
        return ((long) frame << NUMBER_SHIFT) | (accessed ? ACCESSED : 0) | RESIDENT;
    }

    public static long evicted(int slot, int shadow) {
        if ((shadow & ~SHADOWS) != 0) {
            throw new IllegalArgumentException(
                    "the shadow " + shadow + " does not fit " + Policy.SHADOW_BITS + " bits");
        }
        return ((long) slot << NUMBER_SHIFT) | ((long) shadow << SHADOW_SHIFT) | EVICTED;
    }

    static long link(int table, int incarnation) {
        return ((long) table << NUMBER_SHIFT) | ((long) incarnation << INCARNATION_SHIFT) | LINK;
    }

    public static boolean isResident(long entry) {
        return (entry & KIND) == RESIDENT;
    }

    public static boolean isEvicted(long entry) {
        return (entry & KIND) == EVICTED;
    }

    /** Whether the entry maps {@code frame}, whatever uses it has recorded. */
    public static boolean maps(long entry, int frame) {
        return isResident(entry) && frame(entry) == frame;
    }

    public static int frame(long resident) {
        return number(resident);
    }

    public static int slot(long evicted) {
        return number(evicted);
    }

    public static int shadow(long evicted) {
        return (int) (evicted >>> SHADOW_SHIFT) & SHADOWS;
    }

    public static int table(long link) {
        return number(link);
    }

    static int incarnation(long link) {
        return (int) (link >>> INCARNATION_SHIFT) & INCARNATIONS;
    }

    /** The bit that one more use of this kind, {@link #ACCESSED} or {@link #COPIES}, would set; 0 if none is left. */
    public static long nextUseBit(long resident, long use) {
        return Long.lowestOneBit(~resident & use);
    }

    private static int number(long entry) {
        return (int) (entry >>> NUMBER_SHIFT);
    }
}
