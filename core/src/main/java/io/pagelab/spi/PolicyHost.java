package io.pagelab.spi;

import java.lang.foreign.MemorySegment;

/**
 * What a policy may ask of its pool. Any thread may call any method. Unless the caller is in a callback that holds the
 * frame, an answer may be out of date on arrival. Only the pool implements this interface, and it may gain methods.
 *
 * <p>A pool that is confined to one thread, as in a replay, refuses {@link #clearReferenced} from any other.
 */
public interface PolicyHost {
    /** Frames are numbered from 0 up to this. */
    int frames();

    /** Whether the frame holds no page. */
    boolean isFree(int frame);

    /** Whether an eviction would be refused now, because the frame is pinned, locked or free. */
    boolean isBusy(int frame);

    /** Whether the page must be written before it can leave. */
    boolean isDirty(int frame);

    /** Whether the page has no home but swap. */
    boolean isAnonymous(int frame);

    /** Whether there is room for another anonymous page to leave: in swap, or in a lower tier. */
    boolean canSwap();

    /** Whether the page was used in any way since the last call; forgets those uses. */
    boolean clearReferenced(int frame);

    /** Zeroed off-heap memory for per-frame state, aligned for atomic access. It lives as long as the pool. */
    MemorySegment allocate(long bytes);

    /** The pool's clock, which is virtual in a stepped pool. */
    long nanoTime();
}
