package io.pagelab.spi;

import java.util.function.ObjLongConsumer;

/**
 * Picks victims. A policy never runs on a hit: it works from the bits that hits leave, which {@link PolicyHost} reads
 * and clears.
 *
 * <p>Any thread may call any method, concurrently, and none may block. {@link #admit}, {@link #evicted} and
 * {@link #unmapped} run with their frame locked, so calls for one frame never overlap, and each {@code admit} is
 * followed by exactly one call of the other two that returns. If {@code evicted} throws, the page stays.
 *
 * <p>A policy cannot corrupt or wedge a pool. The pool refuses victims that are pinned or free, and sweeps the frames
 * itself when the policy finds none.
 */
public interface Policy {
    /** A shadow is a non-negative number of at most this many bits. */
    int SHADOW_BITS = 24;

    /** The shadow of a page that was never evicted, or that the policy need not remember. */
    int NO_SHADOW = 0;

    /**
     * A page was loaded into {@code frame}.
     *
     * @param shadow what {@link #evicted} returned when this page last left
     * @return whether the page starts with its accessed bit set
     */
    boolean admit(int frame, int shadow);

    /**
     * Offers victims to {@code pass} until it wants no more or its budget is spent.
     *
     * @return false if another thread holds state that the search needs, so that the pool should sweep instead
     */
    boolean reclaim(ReclaimPass pass);

    /**
     * The page in {@code frame} is being evicted, whoever chose it.
     *
     * @return the shadow to keep in its page table entry
     */
    default int evicted(int frame) {
        return NO_SHADOW;
    }

    /** The page in {@code frame} is going away with its region. */
    default void unmapped(int frame) {}

    /** Names and values of whatever the policy counts, for the pool's statistics. */
    default void report(ObjLongConsumer<String> counters) {}
}
