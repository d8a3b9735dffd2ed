package io.pagelab.spi;

/**
 * What a reclaimer may ask of its pool, during {@link Reclaimer#step} and on its thread. Only the pool implements this
 * interface, and it may gain methods.
 */
public interface ReclaimHost {
    /** The length of the global free list. Frames in the handles' batches do not count. */
    int freeFrames();

    /**
     * Runs one pass of the policy and puts what it frees on the global list.
     *
     * @param priority see {@link ReclaimPass#priority}
     * @return how many frames were freed, at most {@code wanted}
     */
    int reclaim(int wanted, int priority);
}
