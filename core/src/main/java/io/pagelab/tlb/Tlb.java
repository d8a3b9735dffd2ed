package io.pagelab.tlb;

import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A direct-mapped cache of leaf tables, owned by one thread and never touched by another.
 *
 * <p>It caches where an entry is, not what it says. One line then reaches 512 pages, and neither eviction nor clearing
 * an accessed bit needs to invalidate anything. Only unmapping does, and it does so lazily: it advances the space's
 * generation, and each TLB empties itself when it next notices.
 */
public final class Tlb {
    private final Space space;
    private final Counters counters;
    private final CachedLeaf[] lines;
    private final int leafShift;
    private long generation;

    /** {@code size} is a power of two. */
    public Tlb(Space space, Counters counters, int size) {
        this.space = space;
        this.counters = counters;
        this.lines = new CachedLeaf[size];
        Arrays.setAll(lines, _ -> new CachedLeaf());
        this.leafShift = space.pageShift() + Tables.INDEX_BITS;
        this.generation = space.generation();
    }

    /**
     * The leaf for {@code page}, an index in the region, or null if it has none yet. A miss throws if the region cannot
     * be accessed; a hit does not look, and relies on {@link #isCurrent}.
     */
    public @Nullable CachedLeaf translate(Mapping mapping, long page) {
        CachedLeaf line = line(mapping, page >>> Tables.INDEX_BITS);
        if (line.mapping == mapping && line.start == page >>> Tables.INDEX_BITS << leafShift) {
            return line;
        }
        return refill(line, mapping, page);
    }

    /**
     * The cached leaf for the byte at {@code offset}, or null. It takes any offset, and a hit proves that the whole page
     * lies inside the region, so the hit path needs no bounds check of its own.
     */
    public @Nullable CachedLeaf lookUp(Mapping mapping, long offset) {
        CachedLeaf line = line(mapping, offset >>> leafShift);
        return line.mapping == mapping && Long.compareUnsigned(offset - line.start, line.wholePageBytes) < 0
                ? line
                : null;
    }

    /** Whether nothing was unmapped, no table freed and no version wrapped, between the filling of any line and now. */
    public boolean isCurrent() {
        return space.generation() == generation;
    }

    /** Empties the cache if it is not current. */
    public void catchUp() {
        long now = space.generation();
        if (now != generation) {
            generation = now;
            for (CachedLeaf line : lines) {
                line.mapping = null;
            }
            counters.increment(Counter.TLB_FLUSHES);
        }
    }

    /** Drops the line that {@code page} would use. */
    public void invalidate(Mapping mapping, long page) {
        line(mapping, page >>> Tables.INDEX_BITS).mapping = null;
    }

    private CachedLeaf line(Mapping mapping, long leafInRegion) {
        return lines[(mapping.firstLeaf() + (int) leafInRegion) & (lines.length - 1)];
    }

    private @Nullable CachedLeaf refill(CachedLeaf line, Mapping mapping, long page) {
        counters.increment(Counter.TLB_MISSES);
        catchUp(); // The generation before the state; see Space.
        space.requireAccessible(mapping);
        long link = space.pageTable().findLeaf(mapping.firstPage() + page);
        if (link == Entry.EMPTY) {
            return null;
        }
        line.mapping = mapping;
        line.start = page >>> Tables.INDEX_BITS << leafShift;
        line.wholePageBytes = Math.min(1L << leafShift, (mapping.size() - line.start) & -(1L << space.pageShift()));
        line.link = link;
        line.chunk = space.tables().chunk(Entry.table(link));
        line.base = space.tables().base(Entry.table(link));
        return line;
    }
}
