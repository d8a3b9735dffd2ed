package io.pagelab.tlb;

import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.util.Arrays;

/**
 * A direct-mapped cache of leaf tables, owned by one thread and never touched by another.
 *
 * <p>It caches where an entry is, not what it says. One line then reaches 512 pages, and neither eviction nor clearing
 * an accessed bit needs to invalidate anything. Only unmapping does, and it does so lazily: it advances the space's
 * generation, and each TLB empties itself when it next notices. So a cached table may have been freed and reused, and
 * an entry read through it counts only if {@link #isCurrent} holds afterwards.
 *
 * <p>The lines are longs in an array, not objects. Each load between an offset and its bytes delays the cache miss that
 * follows, and costs a hit about a tenth of its speed.
 */
public final class Tlb {
    /** Not an entry id. */
    public static final long NO_ENTRY = -1;

    /** The offset comes first, because the hit's next load waits for it. */
    private static final int OFFSET = 0;

    private static final int TAG = 1;

    /** Not a generation. */
    private static final long NEVER = -1;

    private final Space space;
    private final Counters counters;

    /** Pairs: what to add to a page's index to get the id of its entry, and {@link Mapping#leafTag} or 0 if empty. */
    private final long[] lines;

    private final long[] links;
    private long generation;

    /** The same, unless accesses are watched. So the comparison that a hit makes anyway also turns the hit path off. */
    private long hitPathGeneration;

    /** {@code size} is a power of two. */
    public Tlb(Space space, Counters counters, int size) {
        this.space = space;
        this.counters = counters;
        this.lines = new long[2 * size];
        this.links = new long[size];
        adopt(space.generation());
    }

    /** Whether the leaf for {@code page}, an index inside the region, is cached. */
    public boolean has(Mapping mapping, long page) {
        long tag = mapping.leafTag(page);
        return lines[column(tag, TAG)] == tag;
    }

    /** The id of the entry of a page that the cache {@link #has}. */
    public long entryId(Mapping mapping, long page) {
        return lines[column(mapping.leafTag(page), OFFSET)] + page;
    }

    /**
     * The id of the page's entry, or {@link #NO_ENTRY} if it has no leaf yet. A miss throws if the region cannot be
     * accessed; a hit does not look, and relies on {@link #isCurrent}.
     */
    public long translate(Mapping mapping, long page) {
        return has(mapping, page) || refill(mapping, page) ? entryId(mapping, page) : NO_ENTRY;
    }

    /** A hint for {@code PageTable.holdLeaf}. */
    public long leafLink(Mapping mapping, long page) {
        return has(mapping, page) ? links[column(mapping.leafTag(page), OFFSET) / 2] : Entry.EMPTY;
    }

    /** Whether nothing was unmapped, no table freed and no version wrapped, between the filling of any line and now. */
    public boolean isCurrent() {
        return space.generation() == generation;
    }

    /**
     * As {@link #isCurrent}, for the hit path, which has just read the space's generation. It is false while the space
     * has a watcher, of which the hit path knows nothing.
     */
    public boolean isAt(long spaceGeneration) {
        return spaceGeneration == hitPathGeneration;
    }

    /** Empties the cache if it is not current. */
    public void catchUp() {
        long now = space.generation();
        if (now != generation) {
            adopt(now);
            Arrays.fill(lines, 0);
            counters.increment(Counter.TLB_FLUSHES);
        }
    }

    /** Drops the line that {@code page} would use. */
    public void invalidate(Mapping mapping, long page) {
        lines[column(mapping.leafTag(page), TAG)] = 0;
    }

    /** The generation was read before the watcher; see {@link Space#replaceWatcher}. */
    private void adopt(long spaceGeneration) {
        generation = spaceGeneration;
        hitPathGeneration = space.watcher() == null ? spaceGeneration : NEVER;
    }

    private boolean refill(Mapping mapping, long page) {
        counters.increment(Counter.TLB_MISSES);
        catchUp(); // The generation before the state; see Space.
        space.requireAccessible(mapping);
        long link = space.pageTable().findLeaf(mapping.firstPage() + page);
        if (link == Entry.EMPTY) {
            return false;
        }
        int line = column(mapping.leafTag(page), OFFSET);
        lines[line + TAG] = mapping.leafTag(page);
        lines[line] = Tables.entryId(Entry.table(link), Tables.indexOf(page)) - page;
        links[line / 2] = link;
        return true;
    }

    /** Tags are even, so they index pairs. Masking by the array's own length spares its bounds check. */
    private int column(long tag, int which) {
        return ((int) tag + which) & (lines.length - 1);
    }
}
