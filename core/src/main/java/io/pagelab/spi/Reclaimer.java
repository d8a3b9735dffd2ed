package io.pagelab.spi;

/**
 * Decides when to evict and how much. It is a state machine that is told the time: a background thread steps it in a
 * live pool, and the caller steps the same code in a stepped one.
 *
 * <p>One thread at a time calls {@link #step}, and each call happens before the next. Any thread may call the rest.
 */
public interface Reclaimer {
    /** What {@link #step} returns to sleep until woken. */
    long UNTIL_WOKEN = Long.MAX_VALUE;

    /** How many free frames faults must leave alone; fewer than the pool has. Asked once. */
    int reserve();

    /** How many frames a fault that found none should reclaim itself; at least 1. Asked once. */
    int directTarget();

    /** Whether {@link #step} is ever worth calling. If not, the pool starts no thread. It must not change. */
    boolean worksInBackground();

    /** Whether a fault that saw this many free frames should have {@link #step} called soon. */
    boolean shouldWake(int freeFrames);

    /** A fault reclaimed at least one frame itself. */
    default void directReclaimSucceeded() {}

    /**
     * Does a bounded piece of work. It may be called early, and must then cope.
     *
     * @return nanoseconds until the next step is due: 0 for at once, or {@link #UNTIL_WOKEN}
     */
    long step(ReclaimHost host, long nowNanos);
}
