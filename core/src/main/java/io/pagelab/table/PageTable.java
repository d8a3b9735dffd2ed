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
 */
public final class PageTable {
    public static final int MIN_DEPTH = 2;
    public static final int MAX_DEPTH = 5;

    private static final long NO_PARENT = -1;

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
        this.root = tables.allocate(depth - 1, NO_PARENT); // Its first hold lasts until close.
    }

    /** Which entry of a table at {@code level} leads to {@code page}. Leaves are level 0. */
    static int index(long page, int level) {
        return Tables.indexOf(page >>> (level * INDEX_BITS));
    }

    /** Pages are numbered from 0 up to this. */
    public long pageLimit() {
        return 1L << (depth * INDEX_BITS);
    }

    /** The link to the leaf that covers {@code page}, or {@link Entry#EMPTY}. Writes nothing. */
    public long findLeaf(long page) {
        long link = root;
        int level = depth - 1;
        while (level > 0 && link != Entry.EMPTY) {
            long child = tables.entries().get(Tables.entryId(Entry.table(link), index(page, level)));
            if (tables.isCurrent(link)) {
                link = child;
                level--;
            } else {
                link = link == root ? Entry.EMPTY : root; // The root is only ever reused after a close.
                level = depth - 1;
            }
        }
        return link;
    }

    /**
     * Holds the leaf that covers {@code page}, creating it if need be, until {@link #release}.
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
        for (int level = depth - 1; level > 0; level--) {
            int parent = table;
            try {
                table = holdChild(Tables.entryId(parent, index(page, level)), level - 1);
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
                descend(Entry.table(root), depth - 1, 0, from, to, visitor);
            } finally {
                release(Entry.table(root));
            }
        }
    }

    /** Throws unless each table is held once for each of its entries, and counts them. For a quiet tree only. */
    public int audit() {
        return check(Entry.table(root), depth - 1, 1);
    }

    private int holdChild(long entryId, int childLevel) {
        while (true) {
            long link = tables.entries().get(entryId);
            if (link == Entry.EMPTY) {
                long fresh = tables.allocate(childLevel, entryId);
                // Publishes the table's header to whoever reads the link. Of two installs one wins
                // (TableInstallStress).
                if (tables.entries().compareAndSet(entryId, Entry.EMPTY, fresh)) {
                    // In time: the child cannot die, and so release its parent, while the caller holds it.
                    tables.holdAgain(Tables.tableOf(entryId));
                    return Entry.table(fresh);
                }
                tables.recycle(Entry.table(fresh));
            } else if (tables.tryHold(link)) {
                return Entry.table(link);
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
            if (link != Entry.EMPTY && tables.tryHold(link)) {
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
                linked += level > 0 ? check(Entry.table(entry), level - 1, 0) : 0;
            }
        }
        if (tables.holds(table) != entries + extraHolds || tables.holds(table) == 0) {
            throw new IllegalStateException(
                    "table " + table + " has " + entries + " entries but " + tables.holds(table) + " holds");
        }
        return linked;
    }
}
