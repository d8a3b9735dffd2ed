package io.pagelab.tlb;

import io.pagelab.shootdown.LastRequest;
import io.pagelab.shootdown.Section;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.Space;
import io.pagelab.space.Spaces;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import org.jspecify.annotations.Nullable;

/**
 * A direct-mapped cache of leaf tables and their rights, owned by one thread and never touched by another.
 *
 * <p>It caches where an entry is, not what it says. One line then reaches 512 pages, and neither eviction nor clearing
 * an accessed bit needs to invalidate anything. Only taking a right away does, and it does so lazily: it advances the
 * space's generation, and each TLB drops the range, or that space's whole {@link Asid tag}, when it next notices. So a
 * cached table may have been freed and reused, and an entry read through it counts only if {@link #isCurrent} holds
 * afterwards. A pool with shootdowns also waits for whoever is between {@link #enter} and {@link #leave}.
 *
 * <p>The lines are longs in an array, not objects. Each load between an offset and its bytes delays the cache miss that
 * follows, and costs a hit about a tenth of its speed.
 *
 * <pre>
 * word 0  what to add to a page's index to get the id of its entry; first, because the hit's next load waits for it
 * word 1  {@link Mapping#leafTag}, if all of the leaf may be read; otherwise 0
 * word 2  the same, if all of it may be written
 * word 3  the link to the leaf
 * </pre>
 */
public final class Tlb {
    /** Not an entry id. */
    public static final long NO_ENTRY = -1;

    private static final int OFFSET = 0;
    private static final int READ_TAG = 1;
    private static final int WRITE_TAG = 2;
    private static final int LINK = 3;

    /** Not a generation. */
    private static final long NEVER = -1;

    private final Spaces spaces;
    private final Counters counters;
    private final Asids asids;
    private final @Nullable Section section;
    private Asid current;

    // Copies from the current tag, which spare the hit an indirection.
    private Space space;
    private long[] lines;

    /** The tag's generation, unless accesses are watched. So the comparison that a hit makes anyway can turn it off. */
    private long hitPathGeneration = NEVER;

    /** {@code size} is a power of two. The TLB starts in the home space. Without a section, no shootdown waits for it. */
    public Tlb(Spaces spaces, Counters counters, int size, @Nullable Section section) {
        this.section = section;
        this.spaces = spaces;
        this.counters = counters;
        this.asids = new Asids(counters, size * Mapping.TAG_STEP);
        this.current = asids.of(spaces.home());
        this.space = current.space;
        this.lines = current.lines;
        admitHits();
    }

    /** Whether the leaf for {@code page}, an index inside the region, is cached under the current tag. */
    public boolean has(Mapping mapping, long page) {
        long tag = mapping.leafTag(page);
        return lines[column(tag, READ_TAG)] == tag;
    }

    /** As {@link #has}, with the right to write. */
    public boolean hasWritable(Mapping mapping, long page) {
        long tag = mapping.leafTag(page);
        return lines[column(tag, WRITE_TAG)] == tag;
    }

    /** The id of the entry of a page that the cache {@link #has}. */
    public long entryId(Mapping mapping, long page) {
        return lines[column(mapping.leafTag(page), OFFSET)] + page;
    }

    /**
     * After {@link #catchUp}: the id of the page's entry, or {@link #NO_ENTRY} if it has no leaf yet. A miss throws if
     * the page cannot be read; a hit does not look, and relies on {@link #isCurrent}.
     */
    public long translate(Mapping mapping, long page) {
        return has(mapping, page) ? entryId(mapping, page) : refill(mapping, page);
    }

    /** A hint for {@code PageTable.holdLeaf}. */
    public long leafLink(Mapping mapping, long page) {
        return has(mapping, page) ? lines[column(mapping.leafTag(page), LINK)] : Entry.EMPTY;
    }

    /** Whether no right was taken away, no table freed and no version wrapped, since the last {@link #catchUp}. */
    public boolean isCurrent() {
        return space.generation() == current.generation;
    }

    /** As {@link #isCurrent}, but false while the pool has a watcher, of which the hit path knows nothing. */
    public boolean admitsHit() {
        return space.generation() == hitPathGeneration;
    }

    /** Switches to the region's space, and brings its tag up to date. */
    public void catchUp(Mapping mapping) {
        select(mapping);
        refresh();
    }

    /** As {@link #catchUp}, and opens an access section. The caller must {@link #leave} before it waits or throws. */
    public void enter(Mapping mapping) {
        select(mapping);
        if (section == null) {
            refresh();
            return;
        }
        section.enter(space.users(), current.generation);
        if (refresh()) {
            section.caughtUp(current.generation);
        }
    }

    /** Turns lazy, unless it is already. */
    public void leave() {
        if (section != null) {
            section.leave();
        }
    }

    /** Drops the line that {@code page} would use. */
    public void invalidate(Mapping mapping, long page) {
        lines[column(mapping.leafTag(page), READ_TAG)] = 0;
        lines[column(mapping.leafTag(page), WRITE_TAG)] = 0;
    }

    @SuppressWarnings("ReferenceEquality") // A space is its identity.
    private void select(Mapping mapping) {
        if (mapping.space() != space) {
            switchTo(mapping);
        }
    }

    /** Returns whether the tag was behind. */
    private boolean refresh() {
        long now = space.generation();
        if (now == current.generation) {
            return false;
        }
        invalidateUpTo(now);
        admitHits();
        return true;
    }

    private void invalidateUpTo(long now) {
        LastRequest last = space.lastRequest();
        long request = last.generation();
        long firstTag = last.firstTag();
        long lastTag = last.lastTag();
        long pages = last.pages();
        // If no range is posted for what this tag has missed, some request named none.
        if (last.generation() != request
                || Invalidation.of(current.generation, request, now, pages) != Invalidation.PAGE_BY_PAGE) {
            asids.flush(current, now);
            return;
        }
        // A page's line is its leaf's, and so few pages lie in one leaf or two.
        drop(firstTag);
        drop(lastTag);
        current.generation = now;
        counters.add(Counter.TLB_PAGES_INVALIDATED, pages);
    }

    private void drop(long tag) {
        if (lines[column(tag, READ_TAG)] == tag) {
            lines[column(tag, READ_TAG)] = 0;
            lines[column(tag, WRITE_TAG)] = 0;
        }
    }

    private void switchTo(Mapping mapping) {
        if (!mapping.space().pool().equals(spaces)) {
            throw new IllegalArgumentException(mapping + " belongs to another pool");
        }
        current = asids.of(mapping.space());
        space = current.space;
        lines = current.lines;
        admitHits();
    }

    /** The generation was read before the watcher; see {@link Spaces#replaceWatcher}. */
    private void admitHits() {
        hitPathGeneration = spaces.watcher() == null ? current.generation : NEVER;
    }

    /** The generation was read before the state and the rights; see {@link Space}. */
    private long refill(Mapping mapping, long page) {
        counters.increment(Counter.TLB_MISSES);
        mapping.requireAccessible();
        long leafStart = page & -Tables.ENTRIES;
        Rights rights = mapping.areas().least(leafStart, leafStart + Tables.ENTRIES);
        if (rights == Rights.UNMAPPED) {
            mapping.require(Rights.READ, page, page + 1);
        }
        long link = space.pageTable().findLeaf(mapping.firstPage() + page);
        if (link == Entry.EMPTY) {
            return NO_ENTRY;
        }
        long entryId = Tables.entryId(Entry.table(link), Tables.indexOf(page));
        long tag = mapping.leafTag(page);
        lines[column(tag, OFFSET)] = entryId - page;
        lines[column(tag, READ_TAG)] = rights == Rights.UNMAPPED ? 0 : tag;
        lines[column(tag, WRITE_TAG)] = rights == Rights.WRITE && mapping.admitsWriter(false) ? tag : 0;
        lines[column(tag, LINK)] = link;
        return entryId;
    }

    /** Masking by the array's own length spares its bounds check. */
    private int column(long tag, int which) {
        return ((int) tag + which) & (lines.length - 1);
    }
}
