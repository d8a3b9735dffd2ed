package io.pagelab.table;

import static io.pagelab.table.Tables.ENTRIES;
import static io.pagelab.table.Tables.INDEX_BITS;

import io.pagelab.error.UnmappedException;

/**
 * A sparse radix tree from page numbers to {@link Entry entries}, nine bits to a level. Tables appear when first needed
 * and are given back when their last entry empties. Lock-free; any thread may call any method.
 *
 * <p>A dead table is unlinked, then {@code onUnlink} runs, and only then is it reused. So whoever caches a leaf can
 * tell, from whatever {@code onUnlink} advances, that it may have become another.
 *
 * <p>A <em>huge</em> leaf stands one or two levels up and ends the walk there, as x86's 2 MiB and 1 GiB entries do. The
 * pages in such leaves go by numbers of their own, which {@link #number} makes:
 *
 * <pre>
 * 49..48  the level of the leaf
 * 47..0   the address, in the units that one entry of that level spans
 * </pre>
 */
public final class PageTable {
    public static final int MIN_DEPTH = 2;
    public static final int MAX_DEPTH = 5;

    /** Not a table. */
    public static final int IN_THE_WAY = -1;

    private static final long NO_PARENT = -1;
    private static final int HIGHEST_LEAF = 2;
    private static final int LEVEL_SHIFT = 48;

    /** Sees a leaf that is held for the length of the call. */
    public interface LeafVisitor {
        void visit(int leaf, long firstPage);
    }

    private final Tables tables;
    private final int depth;
    private final Runnable onUnlink;
    private final long root;

    public PageTable(Tables tables, int depth, Runnable onUnlink) {
        if (depth < MIN_DEPTH || depth > MAX_DEPTH) {
            throw new IllegalArgumentException("a page table has 2 to 5 levels, not " + depth);
        }
        this.tables = tables;
        this.depth = depth;
        this.onUnlink = onUnlink;
        this.root = tables.allocate(depth - 1, false, NO_PARENT); // Its first hold lasts until close.
    }

    /** The number of the page that starts at base page {@code address} and has its entry at {@code leafLevel}. */
    public static long number(long address, int leafLevel) {
        return ((long) leafLevel << LEVEL_SHIFT) | (address >>> (leafLevel * INDEX_BITS));
    }

    /** Which entry of a table {@code level} levels above its leaf leads to {@code page}. */
    static int index(long page, int level) {
        return Tables.indexOf(page >>> (level * INDEX_BITS));
    }

    /** Pages are numbered from 0 up to this. */
    public long pageLimit() {
        return 1L << (depth * INDEX_BITS);
    }

    /** The highest level at which one entry spans no more than a folio of 2^{@code order} pages. */
    public int leafLevelFor(int order) {
        return Math.clamp(order / INDEX_BITS, 0, Math.min(HIGHEST_LEAF, depth - 2));
    }

    /** The link to the leaf that covers {@code page}, or {@link Entry#EMPTY}. Writes nothing. */
    public long findLeaf(long page) {
        long link = root;
        int level = height(page);
        while (level > 0 && link != Entry.EMPTY) {
            long child = tables.entries().get(Tables.entryId(Entry.table(link), index(page, level)));
            if (tables.isCurrent(link)) {
                level--;
                link = isOnPath(child, page, level) ? child : Entry.EMPTY;
            } else {
                link = link == root ? Entry.EMPTY : root; // The root is only ever reused after a close.
                level = height(page);
            }
        }
        return link;
    }

    /**
     * Holds the leaf that covers {@code page}, creating it if need be, until {@link #release}. Returns
     * {@link #IN_THE_WAY} if the path has a table for pages of another size. Then either the caller's region is gone, or
     * the last one at this address is and a late fault has yet to back out of it.
     *
     * @param hint what {@link #findLeaf} returned for this page at any earlier time
     */
    public int holdLeaf(long page, long hint) {
        if (hint != Entry.EMPTY && tables.tryHold(hint)) {
            return Entry.table(hint);
        }
        if (!tables.tryHold(root)) {
            throw new UnmappedException("the address space is closed");
        }
        int table = Entry.table(root);
        for (int level = height(page); level > 0 && table != IN_THE_WAY; level--) {
            int parent = table;
            try {
                table = holdChild(Tables.entryId(parent, index(page, level)), page, level - 1);
            } finally {
                release(parent);
            }
        }
        return table;
    }

    /** Adds the holds of {@code entries} that the caller, who holds the leaf, has filled. */
    public void holdForEntries(int leaf, int entries) {
        tables.holdAgain(leaf, entries);
    }

    /** Gives the root back, as soon as the last walk has left it. Call it once, when no entry is left. */
    public void close() {
        release(Entry.table(root));
    }

    /** Gives up the hold of a thread, or of an entry that has become empty. */
    public void release(int table) {
        long dead = tables.release(table);
        if (dead != Entry.EMPTY) {
            long parentEntryId = tables.parentEntryId(table);
            if (parentEntryId == NO_PARENT) {
                tables.recycle(table);
                return;
            }
            tables.entries().compareAndSet(parentEntryId, dead, Entry.EMPTY); // Fails only if holdChild did it for us.
            onUnlink.run();
            tables.recycle(table);
            release(Tables.tableOf(parentEntryId));
        }
    }

    /** Visits, in order, the leaves that cover any of the pages from {@code from} up to {@code to}. */
    public void forEachLeaf(long from, long to, LeafVisitor visitor) {
        if (tables.tryHold(root)) {
            try {
                descend(Entry.table(root), height(from), number(0, leafLevel(from)), from, to, visitor);
            } finally {
                release(Entry.table(root));
            }
        }
    }

    /** Throws unless each table is held once for each of its entries, and counts them. For a quiet tree only. */
    public int audit() {
        return check(Entry.table(root), depth - 1, 1);
    }

    private static int leafLevel(long page) {
        return (int) (page >>> LEVEL_SHIFT);
    }

    /** How many levels the root is above the page's leaf. */
    private int height(long page) {
        return depth - 1 - leafLevel(page);
    }

    private static boolean hasHugeLeafAt(long page, int level) {
        return level == 0 && leafLevel(page) > 0;
    }

    /** Keeps a late walk for a region that is gone from taking entries for links, or links for entries. */
    private static boolean isOnPath(long link, long page, int level) {
        return Tables.isHugeLeaf(link) == hasHugeLeafAt(page, level);
    }

    private int holdChild(long entryId, long page, int childLevel) {
        while (true) {
            long link = tables.entries().get(entryId);
            if (link == Entry.EMPTY) {
                long fresh = tables.allocate(childLevel + leafLevel(page), hasHugeLeafAt(page, childLevel), entryId);
                // Publishes the table's header to whoever reads the link. Of two installs one wins
                // (TableInstallStress).
                if (tables.entries().compareAndSet(entryId, Entry.EMPTY, fresh)) {
                    // In time: the child cannot die, and so release its parent, while the caller holds it.
                    tables.holdAgain(Tables.tableOf(entryId));
                    return Entry.table(fresh);
                }
                tables.recycle(Entry.table(fresh));
            } else if (tables.tryHold(link)) {
                if (isOnPath(link, page, childLevel)) {
                    return Entry.table(link);
                }
                release(Entry.table(link));
                return IN_THE_WAY;
            } else {
                tables.entries().compareAndSet(entryId, link, Entry.EMPTY); // Dead. Whoever killed it may be stalled.
            }
        }
    }

    private void descend(int table, int level, long firstPage, long from, long to, LeafVisitor visitor) {
        if (level == 0) {
            visitor.visit(table, firstPage);
            return;
        }
        long span = 1L << (level * INDEX_BITS);
        for (int index = (int) (Math.max(0, from - firstPage) / span);
                index < ENTRIES && firstPage + index * span < to;
                index++) {
            long link = tables.entries().get(Tables.entryId(table, index));
            if (link != Entry.EMPTY && isOnPath(link, from, level - 1) && tables.tryHold(link)) {
                try {
                    descend(Entry.table(link), level - 1, firstPage + index * span, from, to, visitor);
                } finally {
                    release(Entry.table(link));
                }
            }
        }
    }

    private int check(int table, int level, int extraHolds) {
        int linked = 1;
        int entries = 0;
        for (int index = 0; index < ENTRIES; index++) {
            long entry = tables.entries().get(Tables.entryId(table, index));
            if (entry != Entry.EMPTY) {
                entries++;
                linked += level > 0 ? check(Entry.table(entry), Tables.isHugeLeaf(entry) ? 0 : level - 1, 0) : 0;
            }
        }
        if (tables.holds(table) != entries + extraHolds || tables.holds(table) == 0) {
            throw new IllegalStateException(
                    "table " + table + " has " + entries + " entries but " + tables.holds(table) + " holds");
        }
        return linked;
    }
}
