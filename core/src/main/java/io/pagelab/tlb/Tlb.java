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
    private long generation;

    /** {@code size} is a power of two. */
    public Tlb(Space space, Counters counters, int size) {
        this.space = space;
        this.counters = counters;
        this.lines = new CachedLeaf[size];
        Arrays.setAll(lines, _ -> new CachedLeaf());
        this.generation = space.generation();
    }

    /**
     * The leaf for {@code page}, an index in the region, or null if it has none yet. A miss throws if the region cannot
     * be accessed; a hit does not look, and relies on {@link #isCurrent}.
     */
    public @Nullable CachedLeaf translate(Mapping mapping, long page) {
        CachedLeaf line = line(mapping, page);
        if (line.mapping == mapping && line.number == page >>> Tables.INDEX_BITS) {
            return line;
        }
        return refill(line, mapping, page);
    }

    /** Whether nothing was unmapped, and no table freed, between the filling of any line and now. */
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
        line(mapping, page).mapping = null;
    }

    private CachedLeaf line(Mapping mapping, long page) {
        return lines[(int) ((mapping.firstPage() + page) >>> Tables.INDEX_BITS) & (lines.length - 1)];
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
        line.number = page >>> Tables.INDEX_BITS;
        line.link = link;
        line.chunk = space.tables().chunk(Entry.table(link));
        line.base = space.tables().base(Entry.table(link));
        return line;
    }
}
