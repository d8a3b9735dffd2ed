package io.pagelab.xnu;

import io.pagelab.memory.IntColumn;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;
import org.jspecify.annotations.Nullable;

/**
 * What the holder of a frame tells the owner of the queues about its page. Any thread may call any method, except
 * where one asks for the frame's holder.
 *
 * <pre>
 * 31..4  bin         when a page was read ahead, in periods of the clock; wraps at 2^28
 *  3     CLEANED     file it as cleaned, once
 *  2     READ_AHEAD  file it as speculative, once
 *  1     REAL_TIME   a real-time thread brought it in
 *  0     PRESENT     the policy has admitted it
 * </pre>
 *
 * Every access is volatile, which is what the inbox of {@link OwnedLists} asks of a frame that may be queued already.
 * With less, the owner could file a new page as absent, and it would be on no queue (OwnedListsStress).
 */
final class Labels {
    private static final int PRESENT = 1;
    private static final int REAL_TIME = 1 << 1;
    private static final int READ_AHEAD = 1 << 2;
    private static final int CLEANED = 1 << 3;
    private static final int BIN_SHIFT = 4;
    private static final int BINS = -1 >>> BIN_SHIFT;

    private final IntColumn labels;
    private final long binNanos;

    Labels(PolicyHost host, long binNanos) {
        this.labels = new IntColumn(host::allocate, host.frames());
        this.binNanos = binNanos;
    }

    /** For the holder, before {@link #admit}. */
    void markRealTime(int frame) {
        labels.getAndSet(frame, REAL_TIME);
    }

    /** For the holder, before {@link #admit}. */
    void markReadAhead(int frame, long now) {
        labels.getAndSet(frame, labels.getVolatile(frame) | READ_AHEAD | (bin(now) << BIN_SHIFT));
    }

    /** For the holder. */
    void admit(int frame) {
        labels.getAndSet(frame, labels.getVolatile(frame) | PRESENT);
    }

    /** For the holder. */
    void clear(int frame) {
        labels.getAndSet(frame, 0);
    }

    void markCleaned(int frame) {
        int label = labels.getVolatile(frame);
        if ((label & PRESENT) != 0) {
            labels.compareAndSet(frame, label, label | CLEANED);
        }
    }

    /** The queue that the page was marked for, if any. The mark goes, so that the page's next filing is ordinary. */
    @Nullable
    PageQueue takeMark(int frame) {
        int label = labels.getVolatile(frame);
        boolean marked = (label & PRESENT) != 0 && (label & (READ_AHEAD | CLEANED)) != 0;
        if (!marked || !labels.compareAndSet(frame, label, label & ~(READ_AHEAD | CLEANED))) {
            return null;
        }
        return (label & CLEANED) != 0 ? PageQueue.CLEANED : PageQueue.SPECULATIVE;
    }

    boolean isPresent(int frame) {
        return (labels.getVolatile(frame) & PRESENT) != 0;
    }

    boolean isRealTime(int frame) {
        return (labels.getVolatile(frame) & REAL_TIME) != 0;
    }

    /** How many bins have begun since that of a page which was read ahead. */
    int binsSince(int frame, long now) {
        int bins = (bin(now) - (labels.getVolatile(frame) >>> BIN_SHIFT)) & BINS;
        return bins > BINS / 2 ? 0 : bins; // The page came after the caller read the clock.
    }

    boolean shareBin(int frame, int other) {
        return labels.getVolatile(frame) >>> BIN_SHIFT == labels.getVolatile(other) >>> BIN_SHIFT;
    }

    private int bin(long now) {
        return (int) Math.floorDiv(now, binNanos) & BINS;
    }
}
