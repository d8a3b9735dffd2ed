package io.pagelab.hunt.model.subject;

import io.pagelab.stress.suite.HeapMemory;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Operation;

/** The page table as a map, used as faults and TLBs use it. An entry names its page, and counts its changes. */
@Model(
        name = "page-table",
        promise = "The page table is a linearizable map, and gives back every empty table",
        shape = "3 levels; pages 0 and 1 share a leaf, page 2 their middle table, page 3 only the root",
        specification = PageTableModel.Sequential.class,
        races = {
            "install(0) | install(1) | install(2)", // All three make the same tables.
            "install(0); remove(0) | install(1) | get(1)", // A leaf dies under an install.
            "install(0); remove(0) install(3) | get(0) | change(0)", // Its tables are reused under a walk.
            "install(0) install(2); remove(0) | remove(2) | walk install(0)", // Two leaves take their parent along.
            "install(0) remove(0) install(0); remove(0) install(2) | remove(0) install(0) | change(0)"
        })
public final class PageTableModel extends Subject {
    private static final int PAGES = 4;
    private static final int LEAF = Tables.ENTRIES;

    /** It starts with two tables, so that racing threads also grow the supply. */
    private final Tables tables = new Tables(new HeapMemory(), 1, 1);

    private final Entries entries = tables.entries();
    private final AtomicInteger generation = new AtomicInteger();
    private final PageTable table = new PageTable(tables, 3, generation::incrementAndGet);

    @Operation
    public boolean install(@Below(PAGES) int page) {
        long entryId = hold(page);
        boolean installed = entries.compareAndSet(entryId, Entry.EMPTY, Entry.evicted(page, 0));
        if (!installed) {
            release(entryId); // Otherwise the entry keeps the hold.
        }
        return installed;
    }

    /** Returns how often the entry has changed. */
    @Operation
    public int get(@Below(PAGES) int page) {
        while (true) {
            int before = generation.get();
            long leaf = table.findLeaf(number(page));
            long entry = leaf == Entry.EMPTY ? Entry.EMPTY : entries.get(entryId(Entry.table(leaf), page));
            // A walk that finds no leaf is believed at once, as it is by a fault.
            if (leaf == Entry.EMPTY || generation.get() == before) {
                return changes(entry, page);
            }
        }
    }

    @Operation
    public int change(@Below(PAGES) int page) {
        long entryId = hold(page);
        int changes;
        do {
            changes = changes(entries.get(entryId), page);
        } while (changes != NONE
                && !entries.compareAndSet(entryId, Entry.evicted(page, changes), Entry.evicted(page, changes + 1)));
        release(entryId);
        return changes;
    }

    @Operation
    public int remove(@Below(PAGES) int page) {
        long entryId = hold(page);
        long entry;
        do {
            entry = entries.get(entryId);
        } while (entry != Entry.EMPTY && !entries.compareAndSet(entryId, entry, Entry.EMPTY));
        if (entry != Entry.EMPTY) {
            release(entryId);
        }
        release(entryId);
        return changes(entry, page);
    }

    /** Visits the leaves of pages 0 and 2. A walk is no snapshot, but each leaf must be the one that it is said to be. */
    @Operation
    public void walk() {
        table.forEachLeaf(
                0, 2 * LEAF, (leaf, first) -> changes(entries.get(Tables.entryId(leaf, 0)), first == 0 ? 0 : 2));
    }

    @Override
    String settle() {
        int[] changes = new int[PAGES];
        Arrays.setAll(changes, this::remove);
        require(tables.inUse() == 1, "an empty page table keeps " + tables.inUse() + " tables, not just its root");
        return Arrays.toString(changes);
    }

    private long hold(int page) {
        return entryId(table.holdLeaf(number(page), table.findLeaf(number(page))), page);
    }

    private void release(long entryId) {
        table.release(Tables.tableOf(entryId));
    }

    private static long entryId(int leaf, int page) {
        return Tables.entryId(leaf, Tables.indexOf(number(page)));
    }

    private static long number(int page) {
        return switch (page) {
            case 2 -> LEAF;
            case 3 -> LEAF * LEAF;
            default -> page;
        };
    }

    private static int changes(long entry, int page) {
        if (entry != Entry.EMPTY && !(Entry.isEvicted(entry) && Entry.slot(entry) == page)) {
            throw new AssertionError("page " + page + " has the foreign entry 0x" + Long.toHexString(entry));
        }
        return entry == Entry.EMPTY ? NONE : Entry.shadow(entry);
    }

    /** The same map for one thread. */
    public static final class Sequential {
        private final int[] changes = {NONE, NONE, NONE, NONE};

        public boolean install(int page) {
            boolean absent = changes[page] == NONE;
            changes[page] = absent ? 0 : changes[page];
            return absent;
        }

        public int get(int page) {
            return changes[page];
        }

        public int change(int page) {
            return changes[page] == NONE ? NONE : changes[page]++;
        }

        public int remove(int page) {
            int last = changes[page];
            changes[page] = NONE;
            return last;
        }

        public void walk() {}

        public String audit() {
            return Arrays.toString(changes);
        }
    }
}
