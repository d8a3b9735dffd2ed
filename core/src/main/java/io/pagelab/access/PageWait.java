package io.pagelab.access;

import io.pagelab.error.PageBusyException;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.worker.Workers;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One thread's wait for a page that another holds. A wait that cannot end turns into an error that says why. */
public final class PageWait {
    /** Looking through every handle costs too much to do in an ordinary short wait. */
    private static final long SELF_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** A wait younger than this gives way to those that are starving. */
    private static final long YOUNG_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** Well above the time spent giving way. Otherwise those who gave way would starve in turn, and so on for ever. */
    private static final long STARVING_NANOS = 3 * YOUNG_NANOS;

    private final Workers workers;
    private final Starvation starvation;
    private final Duration limit;
    private final Patience patience;
    private boolean checkedSelf;

    /** The space that counts this thread as a waiting writer, if any. */
    private @Nullable Space queuedIn;

    public PageWait(AccessParts pool) {
        this.workers = pool.workers();
        this.starvation = pool.starvation();
        this.limit = pool.latchLimit();
        this.patience = starvation.newPatience(limit.toNanos());
    }

    /** Begins a new wait. */
    public void reset() {
        patience.reset();
        checkedSelf = false;
    }

    /**
     * Waits a little.
     *
     * @param frame the frame that holds the page, or {@link Frames#NONE} if it is being loaded
     * @param exclusive whether the caller wants the page to itself
     */
    public void pause(Mapping mapping, long page, int frame, boolean exclusive) {
        leaveForkQueue();
        boolean patient = patience.pause();
        if (frame != Frames.NONE && !checkedSelf && (!patient || patience.waitedNanos() >= SELF_CHECK_NANOS)) {
            checkedSelf = true;
            if (workers.currentThreadBlocks(frame, exclusive)) {
                throw new IllegalStateException("this thread has pinned page " + page + " of " + mapping
                        + ", and would wait for itself; close the pin first");
            }
        }
        if (frame != Frames.NONE && patience.waitedNanos() >= STARVING_NANOS) {
            starvation.post(frame);
        }
        if (!patient) {
            throw new PageBusyException("page " + page + " of " + mapping + " was still "
                    + (frame == Frames.NONE ? "being loaded" : "pinned or being written") + " after "
                    + limit.toMillis() + " ms");
        }
    }

    /** Waits a little for a fork that keeps writers out. The next fork then waits for {@link #leaveForkQueue}. */
    void pauseForFork(Mapping mapping) {
        if (queuedIn == null) {
            queuedIn = mapping.space();
            queuedIn.addWaitingWriters(1);
        }
        if (!patience.pause()) {
            throw new PageBusyException(mapping + " was still being forked after " + limit.toMillis() + " ms");
        }
    }

    /** For a writer that has its page, has failed, or now waits for something else. */
    void leaveForkQueue() {
        Space space = queuedIn;
        if (space != null) {
            queuedIn = null;
            space.addWaitingWriters(-1);
        }
    }

    /** Since the last {@link #reset}. */
    public long waitedNanos() {
        return patience.waitedNanos();
    }

    /**
     * Whether a reader should still let a waiting writer go first. One that holds other pins does so only briefly, since
     * the writer may be waiting for a thread that is waiting for those.
     */
    boolean readerShouldDefer(boolean holdsPins) {
        return holdsPins ? isYoung() : patience.waitedNanos() < limit.toNanos() / 2;
    }

    /** Whether a writer should still let a starving thread go first. */
    boolean writerShouldDefer(int frame) {
        return starvation.isPosted(frame) && isYoung();
    }

    private boolean isYoung() {
        return patience.waitedNanos() < Math.min(YOUNG_NANOS, limit.toNanos() / 2);
    }
}
