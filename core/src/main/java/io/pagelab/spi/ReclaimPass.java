package io.pagelab.spi;

/**
 * One bounded search for victims. It belongs to the calling thread, for the length of one {@link Policy#reclaim}. Only
 * the pool implements this interface, and it may gain methods.
 */
public interface ReclaimPass {
    /** The priority of the first, lightest pass. Each pass that falls short is followed by one a step lower, to 0. */
    int FIRST_PRIORITY = 12;

    /** From {@link #FIRST_PRIORITY} down to 0. */
    int priority();

    /** How many frames to examine at most: {@code frames >> priority}, rounded up a little if that is very few. */
    int budget();

    /** How many more evictions this pass wants. Where victims may be folios it is the least, so ask again after them. */
    int wanted();

    /**
     * Writes the page back if need be, unmaps it and frees its frame. This may do I/O, so hold nothing that another
     * thread needs.
     *
     * @return false if the frame is busy or its store did not take the page
     */
    boolean evict(int frame);

    /**
     * Writes a dirty page to its store and leaves it resident and clean. Writes and pins of the page wait meanwhile.
     * This does I/O, so hold nothing that another thread needs.
     *
     * @return false if the page was clean, the frame is busy or its store did not take the page
     */
    boolean writeBack(int frame);

    /** Room for 64 frame numbers, so that a policy can collect victims without allocating. */
    int[] scratch();
}
