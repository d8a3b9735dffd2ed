package io.pagelab.cachelib;

import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.spi.Reclaimer;

/** What a {@link BackgroundWorker} does for one bank. Only that worker calls these methods. */
interface Duty {
    /** Where the pages come from. */
    Bank bank();

    /** How many pages should move. With 0, the duty is over until somebody wakes the worker. */
    int want(long now);

    /** Moves at most {@code batch} pages, and says how many. */
    int move(int batch, Scan scan, long now);

    /** After a {@link #move}: the time until the next is due, as {@link Reclaimer#step} gives it. */
    long delay();

    /** The last {@link #move} threw. */
    default void failed(long now) {}
}
