package io.pagelab.table;

import io.pagelab.memory.IndexStack;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Allocates a pool's page tables, and counts who holds each. Lock-free; any thread may call any method.
 *
 * <p>Table memory stays table memory until the pool closes, so following a stale link is safe. It is merely wrong, and
 * the incarnation in the link tells. An <em>entry id</em> is {@code table * 512 + index}.
 *
 * <pre>
 * a table's header
 * word 0  state: the incarnation (63..32) over the holds (31..0)
 * word 1  the id of the entry that links to this table
 * word 2  level; 0 for a leaf
 * word 3  next free table
 * </pre>
 *
 * Each entry that is not empty holds its table, and so does each thread that may change one. A table whose holds reach
 * zero is dead: nothing can hold it again in that incarnation.
 */
public final class Tables {
    public static final int INDEX_BITS = 9;
    public static final int ENTRIES = 1 << INDEX_BITS;

    private static final long STATE = 0;
    private static final long PARENT = 1;
    private static final long LEVEL = 2;
    private static final long NEXT_FREE = 3;
    private static final int INCARNATION_SHIFT = 32;

    /** The top bit of an incarnation marks a huge leaf, so that a link to one says so. */
    private static final int HUGE = Integer.highestOneBit(Entry.INCARNATIONS);

    private final Memory source;
    private final TableMemory memory;
    private final Entries entries;
    private final IndexStack free;
    private final AtomicInteger inUse = new AtomicInteger();

    /** Memory is reserved for {@code expectedTables} at once, and then {@code 1 << chunkShift} tables at a time. */
    public Tables(Memory source, int expectedTables, int chunkShift) {
        this.source = source;
        this.memory = TableMemory.allocate(source, expectedTables, chunkShift);
        this.entries = new Entries(memory);
        this.free = new IndexStack(source, new FreeLinks());
        addFree(0, memory.limit());
    }

    public static long entryId(int table, int index) {
        return ((long) table << INDEX_BITS) | index;
    }

    public static int tableOf(long entryId) {
        return (int) (entryId >>> INDEX_BITS);
    }

    /** The index within its table of an entry id, or within its leaf of a page. */
    public static int indexOf(long entryIdOrPage) {
        return (int) entryIdOrPage & (ENTRIES - 1);
    }

    /** See {@link Memory#checkThread}. */
    public void checkThread() {
        source.checkThread();
    }

    public Entries entries() {
        return entries;
    }

    /** Every table ever handed out has a number below this. */
    public int limit() {
        return memory.limit();
    }

    /** A hint: the table may die or be reused at any moment. */
    public boolean isLiveLeaf(int table) {
        return holds(table) > 0 && chunk(table).getOpaque(base(table) + LEVEL) == 0;
    }

    public int inUse() {
        return inUse.get();
    }

    public long bytesInUse() {
        return inUse() * TableMemory.TABLE_BYTES;
    }

    public long bytesReserved() {
        return limit() * TableMemory.TABLE_BYTES;
    }

    /** Whether the link leads to a leaf that is above the lowest level. */
    static boolean isHugeLeaf(long link) {
        return (Entry.incarnation(link) & HUGE) != 0;
    }

    /** Returns a link to an empty table that the caller holds once. */
    long allocate(int level, boolean hugeLeaf, long parentEntryId) {
        int table = free.pop(1);
        if (table == IndexStack.NONE) {
            table = grow();
        }
        inUse.incrementAndGet();
        chunk(table).set(base(table) + PARENT, parentEntryId);
        chunk(table).setOpaque(base(table) + LEVEL, hugeLeaf ? 0 : level);
        long added = (hugeLeaf ? (long) HUGE << INCARNATION_SHIFT : 0) + 1;
        return Entry.link(table, incarnation(addHolds(table, added) + added));
    }

    /** Takes back an empty table that is dead, or was never linked. */
    void recycle(int table) {
        long next = (incarnation(state(table)) + 1L) & (HUGE - 1);
        // Pairs with the read in isCurrent: a walker that sees an entry of the next incarnation also sees this
        // (TableReuseStress).
        chunk(table).setVolatile(base(table) + STATE, next << INCARNATION_SHIFT);
        inUse.decrementAndGet();
        free.push(table, table);
    }

    /** Whether what the caller has read through {@code link} so far came from the table that it meant. */
    boolean isCurrent(long link) {
        return incarnation(state(Entry.table(link))) == Entry.incarnation(link);
    }

    /** Fails if the table is dead or has been reused. */
    boolean tryHold(long link) {
        int table = Entry.table(link);
        while (true) {
            long state = state(table);
            if (incarnation(state) != Entry.incarnation(link) || (int) state == 0) {
                return false;
            }
            if (chunk(table).compareAndSet(base(table) + STATE, state, state + 1)) {
                return true;
            }
        }
    }

    /** For a caller that holds the table already. */
    void holdAgain(int table) {
        addHolds(table, 1);
    }

    void holdAgain(int table, int times) {
        addHolds(table, times);
    }

    /** Returns the table's link if that was its last hold, and otherwise {@link Entry#EMPTY}. */
    long release(int table) {
        long before = addHolds(table, -1);
        return (int) before == 1 ? Entry.link(table, incarnation(before)) : Entry.EMPTY;
    }

    int holds(int table) {
        return (int) state(table);
    }

    long parentEntryId(int table) {
        return chunk(table).get(base(table) + PARENT);
    }

    private int grow() {
        int first = memory.grow();
        addFree(first + 1, first + memory.chunkTables());
        return first;
    }

    private void addFree(int from, int to) {
        for (int table = to - 1; table >= from; table--) {
            free.push(table, table);
        }
    }

    private long addHolds(int table, long delta) {
        return chunk(table).getAndAdd(base(table) + STATE, delta);
    }

    private long state(int table) {
        return chunk(table).getVolatile(base(table) + STATE);
    }

    private static int incarnation(long state) {
        return (int) (state >>> INCARNATION_SHIFT);
    }

    private Longs chunk(int table) {
        return memory.headerChunk(table);
    }

    private long base(int table) {
        return memory.headerIndex(table);
    }

    private final class FreeLinks implements IndexStack.Links {
        @Override
        public int next(int table) {
            return (int) chunk(table).getVolatile(base(table) + NEXT_FREE);
        }

        @Override
        public void setNext(int table, int next) {
            // Pairs with next: a pop that strays onto this link must also see the chunk that it leads to.
            chunk(table).setRelease(base(table) + NEXT_FREE, next);
        }
    }
}
