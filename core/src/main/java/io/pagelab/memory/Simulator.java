package io.pagelab.memory;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A virtual clock that also runs the pool's threads. A pool that is stepped by one behaves as a live pool does: each
 * daemon has a thread, and faults wait for pages and frames. But all waiting is done here, in virtual time.
 *
 * <p>The simulator runs one of its threads at a time, and each turn happens before the next. Only the running thread may
 * call these methods, and any that takes time may let others run first. It is the harness's seam, and not exported.
 */
public interface Simulator extends LongSupplier {
    /** The simulator that {@code clock} is, if it is one. */
    static @Nullable Simulator of(@Nullable LongSupplier clock) {
        return clock instanceof Simulator simulator ? simulator : null;
    }

    /** Of the machine that it stands for. */
    int processors();

    /**
     * Adds a thread that calls {@code runDue}, parks for as many nanoseconds as that returns, and repeats.
     *
     * @return what unparks it
     */
    Runnable startDaemon(LongSupplier runDue);

    /** Stands for {@link Thread#yield}. */
    void giveWay();

    /** Stands for a timed park that nobody ends. */
    void sleep(long nanos);

    /** Takes the time of a daemon's step, apart from its evictions. */
    void step();

    /** Takes the time of an eviction, apart from its write. */
    void evict();
}
