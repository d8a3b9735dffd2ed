package io.pagelab.store;

import java.nio.ByteBuffer;

/** Pages of one size that lie anywhere in memory, and side by side in a store. One thread owns an instance. */
public final class PageRun {
    public static final int MOST_PAGES = 64;

    /** Beyond this a call's own cost no longer counts, and others wait ever longer for the pages. */
    public static final int MOST_BYTES = 256 << 10;

    private final ByteBuffer[] buffers = new ByteBuffer[MOST_PAGES];
    private final int[] positions = new int[MOST_PAGES];
    private int count;
    private int pageSize;

    /** How many pages of this size make a full run; at least 1. */
    public static int capacity(int pageSize) {
        return Math.clamp(MOST_BYTES / pageSize, 1, MOST_PAGES);
    }

    /** As {@link #capacity(int)}, but at most a quarter of the pool: a run is held while it is written, and faults need victims. */
    public static int capacity(int pageSize, int pagesInPool) {
        return Math.clamp(pagesInPool / 4, 1, capacity(pageSize));
    }

    public void clear() {
        count = 0;
    }

    /** Notes the buffer's bytes from position to limit, which the caller may then move to add another page. */
    public void add(ByteBuffer page) {
        buffers[count] = page;
        positions[count++] = page.position();
        pageSize = page.remaining();
    }

    /** A buffer whose position and limit enclose one page, until the next call. */
    public ByteBuffer page(int index) {
        return buffers[index].limit(positions[index] + pageSize).position(positions[index]);
    }

    public int count() {
        return count;
    }

    int pageSize() {
        return pageSize;
    }
}
