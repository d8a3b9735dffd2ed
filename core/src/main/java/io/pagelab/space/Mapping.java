package io.pagelab.space;

import io.pagelab.store.Backing;
import io.pagelab.table.Tables;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A region's place in its {@link Space}. It starts at a leaf boundary, so a leaf table serves one region and a page's
 * index in its leaf follows from its index in the region. Any thread may call any method.
 */
public final class Mapping {
    enum State {
        MAPPED,
        /** An unmap is under way, and may still fail. */
        REVOKED,
        /** A discard has begun. Even if it fails, the region is never used or flushed again. */
        DISCARDED,
        GONE
    }

    private final Space space;
    private final int id;
    private final long firstPage;
    private final int firstLeaf;
    private final long pages;
    private final long size;
    private final @Nullable Backing backing;
    private final Lock control = new ReentrantLock();

    volatile State state = State.MAPPED;

    Mapping(Space space, int id, long firstPage, long pages, long size, @Nullable Backing backing) {
        this.space = space;
        this.id = id;
        this.firstPage = firstPage;
        this.firstLeaf = (int) (firstPage >>> Tables.INDEX_BITS);
        this.pages = pages;
        this.size = size;
        this.backing = backing;
    }

    /** Small, and reused after the region is gone. */
    public int id() {
        return id;
    }

    /** The number in the space of the region's page 0. */
    public long firstPage() {
        return firstPage;
    }

    /** The low bits of the number of the region's first leaf, which spread regions over a TLB. */
    public int firstLeaf() {
        return firstLeaf;
    }

    public long pages() {
        return pages;
    }

    /** In bytes. */
    public long size() {
        return size;
    }

    /** Null for an anonymous region. */
    public @Nullable Backing backing() {
        return backing;
    }

    /** Serialises flush, unmap and close of this region. No access, fault or eviction takes it. */
    public Lock control() {
        return control;
    }

    public boolean isMapped() {
        return state == State.MAPPED;
    }

    public boolean isGone() {
        return state == State.GONE;
    }

    Space space() {
        return space;
    }

    @Override
    public String toString() {
        return backing == null ? "the anonymous region of " + size + " bytes" : "the region over " + backing;
    }
}
