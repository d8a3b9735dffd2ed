package io.pagelab.replay.trace;

/** Consecutive accesses in reused arrays, so that a reader and its consumer each run a tight loop. For one thread. */
public final class AccessBatch {
    private final long[] pages;
    private final boolean[] writes;
    private int size;
    private int limit;

    public AccessBatch(int capacity) {
        pages = new long[capacity];
        writes = new boolean[capacity];
        limit = capacity;
    }

    /** Empties the batch, and leaves room for that many accesses or for its capacity, whichever is less. */
    public void clear(long room) {
        size = 0;
        limit = (int) Math.min(room, pages.length);
    }

    public boolean hasRoom() {
        return size < limit;
    }

    int room() {
        return limit - size;
    }

    void add(long page, boolean write) {
        pages[size] = page;
        writes[size++] = write;
    }

    public int size() {
        return size;
    }

    public long page(int index) {
        return pages[index];
    }

    public boolean isWrite(int index) {
        return writes[index];
    }
}
