package io.pagelab.table;

import io.pagelab.spi.Policy;

/**
 * One 64-bit word of the page table. Zero means empty, so fresh memory is a valid table.
 *
 * <pre>
 * RESIDENT  63..34 frame  33..13 version  12..9 COPIES  8 ACCESSED  6 ALIAS  5 COW  4 FAR  3 WRITING  2..0 kind
 * EVICTED   63..32 swap slot, or -1       31..8 refault shadow                                2..0 kind
 * LINK      63..32 child table            31..3 the child's incarnation                       2..0 kind
 * </pre>
 *
 * The other kinds are EMPTY, and IN_TRANSIT while one thread loads the page.
 *
 * <p>A resident entry is also the page's sequence lock. The holder of the frame's lock sets WRITING before it changes a
 * byte, and afterwards copies in the low bits of the frame's new version. So a read that finds the same entry before
 * and after needs no look at the frame's word, which would be a second cache miss. The short version cannot fool it:
 * the space's generation advances each time those bits wrap.
 *
 * <p>FAR marks a frame outside the home bank, and keeps the hit path off it at no cost to the others.
 *
 * <p>COW says that the frame is, or was, shared with a page that must not see this one's writes. ALIAS says that the frame
 * belongs to another mapping of the same file. The entry of that one is then the sequence lock, and records the uses.
 *
 * <p>ACCESSED records a load, a store or a pin. COPIES counts bulk copies in unary, so that recording one is also no
 * more than setting a clear bit. The dirty bit is in the frame's word, where a writer sets it as it unlocks.
 */
public final class Entry {
    public static final long EMPTY = 0;
    public static final long IN_TRANSIT = 2;

    public static final long ACCESSED = 1L << 8;
    public static final long COPIES = 0xFL << 9;
    public static final long USES = ACCESSED | COPIES;

    /** How many bits of the frame's version an entry has room for. */
    public static final int VERSION_BITS = 21;

    /** Incarnations wrap at this mask. */
    static final int INCARNATIONS = (1 << 29) - 1;

    private static final long RESIDENT = 1;
    private static final long EVICTED = 3;
    private static final long LINK = 4;
    private static final long KIND = 7;
    private static final long WRITING = 1 << 3;
    private static final long FAR = 1 << 4;

    private static final long COPY_ON_WRITE = 1 << 5;
    private static final long ALIAS = 1 << 6;
    private static final int VERSION_SHIFT = 13;
    private static final long VERSION = ((1L << VERSION_BITS) - 1) << VERSION_SHIFT;
    private static final int FRAME_SHIFT = VERSION_SHIFT + VERSION_BITS;
    private static final int NUMBER_SHIFT = 32;
    private static final int SHADOW_SHIFT = 8;
    private static final int SHADOWS = (1 << Policy.SHADOW_BITS) - 1;
    private static final int INCARNATION_SHIFT = 3;

    private Entry() {}

    public static long resident(int frame, long version, boolean accessed, boolean far) {
        long flags = (accessed ? ACCESSED : 0) | (far ? FAR : 0) | RESIDENT;
        return written(((long) frame << FRAME_SHIFT) | flags, version);
    }

    public static long alias(int frame, long version, boolean copyOnWrite) {
        return resident(frame, version, false, false) | ALIAS | (copyOnWrite ? COPY_ON_WRITE : 0);
    }

    public static long shared(long resident) {
        return resident | COPY_ON_WRITE;
    }

    public static long unshared(long resident) {
        return resident & ~COPY_ON_WRITE;
    }

    public static long writing(long resident) {
        return resident | WRITING;
    }

    public static long written(long resident, long version) {
        return (resident & ~(WRITING | VERSION)) | ((version << VERSION_SHIFT) & VERSION);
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

    /** Whether the page is resident and no write to it is under way. */
    public static boolean isReadable(long entry) {
        return (entry & (KIND | WRITING)) == RESIDENT;
    }

    /** Whether the page is readable, near, and a load has nothing to record: the one test on the hit path. */
    public static boolean isReadableAndAccessed(long entry) {
        return (entry & (KIND | WRITING | FAR | ALIAS | ACCESSED)) == (RESIDENT | ACCESSED);
    }

    /** The same test, for a store. */
    public static boolean isWritableAndAccessed(long entry) {
        return (entry & (KIND | WRITING | FAR | ALIAS | COPY_ON_WRITE | ACCESSED)) == (RESIDENT | ACCESSED);
    }

    public static boolean isCopyOnWrite(long entry) {
        return (entry & (KIND | COPY_ON_WRITE)) == (RESIDENT | COPY_ON_WRITE);
    }

    public static boolean isAlias(long entry) {
        return (entry & (KIND | ALIAS)) == (RESIDENT | ALIAS);
    }

    /** Whether the page is absent and has no copy in swap, so that its bytes are its file's, or zeros. */
    public static boolean isBlank(long entry) {
        return entry == EMPTY || (isEvicted(entry) && slot(entry) < 0);
    }

    public static boolean isEvicted(long entry) {
        return (entry & KIND) == EVICTED;
    }

    /** Whether the entry maps {@code frame}, whatever uses it has recorded. */
    public static boolean maps(long entry, int frame) {
        return isResident(entry) && frame(entry) == frame;
    }

    public static int frame(long resident) {
        return (int) (resident >>> FRAME_SHIFT);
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
