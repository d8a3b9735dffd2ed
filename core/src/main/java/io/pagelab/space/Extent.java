package io.pagelab.space;

import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;

/**
 * The addresses that a region takes up, counted in the pool's own pages. It starts at a leaf, and no other region can
 * start before its last leaf ends.
 *
 * @param order each of the region's pages is a folio of 2^order of the pool's; 0 also for smaller pages
 */
record Extent(long start, long pages, int order, int leafLevel) {
    /** At address 0. */
    static Extent of(long pages, int order, PageTable table) {
        return new Extent(0, pages, order, table.leafLevelFor(order));
    }

    Extent at(long address) {
        return new Extent(address, pages, order, leafLevel);
    }

    /** At the first address from {@code address} on at which both a leaf and a folio start. */
    Extent atOrAfter(long address) {
        return at(roundUp(address, Math.max(leafSpan(), 1L << order)));
    }

    long end() {
        return start + roundUp(pages << order, leafSpan());
    }

    /** The page table's number for the region's page 0. The others follow it, one entry to a page whatever its size. */
    long firstPage() {
        return PageTable.number(start, leafLevel);
    }

    private long leafSpan() {
        return (long) Tables.ENTRIES << (leafLevel * Tables.INDEX_BITS);
    }

    private static long roundUp(long value, long unit) {
        return Math.ceilDiv(value, unit) * unit;
    }
}
