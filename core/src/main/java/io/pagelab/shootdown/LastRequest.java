package io.pagelab.shootdown;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * The latest range for which a space's generation advanced, where a TLB can find it. It is a sequence lock whose stamp
 * is that generation. Nobody waits for it: a request that finds it busy goes unposted, and a TLB that finds no range for
 * a generation forgets the whole space. Any thread may call any method.
 *
 * <p>All the fields are volatile, so a reader that finds the same stamp before and after has one request's range, and
 * never keeps a line by mixing two (RangeRequestStress).
 */
public final class LastRequest {
    /** Below every generation. */
    private static final long BUSY = -1;

    private static final AtomicLongFieldUpdater<LastRequest> GENERATION =
            AtomicLongFieldUpdater.newUpdater(LastRequest.class, "generation");

    private volatile long generation;
    private volatile long firstTag;
    private volatile long lastTag;
    private volatile long pages;

    /**
     * Call it before the generation advances, so that the range is there by the time that a TLB looks. If it returns
     * true, {@link #finish} must follow.
     */
    public boolean tryBegin(long firstTag, long lastTag, long pages) {
        long stamp = generation;
        if (stamp == BUSY || !GENERATION.compareAndSet(this, stamp, BUSY)) {
            return false;
        }
        this.firstTag = firstTag;
        this.lastTag = lastTag;
        this.pages = pages;
        return true;
    }

    public void finish(long generation) {
        this.generation = generation;
    }

    /** Read it before the range, and again afterwards. */
    public long generation() {
        return generation;
    }

    /** Of the leaf that has the range's first page. */
    public long firstTag() {
        return firstTag;
    }

    public long lastTag() {
        return lastTag;
    }

    public long pages() {
        return pages;
    }
}
