package io.pagelab.monitor;

import io.pagelab.error.StoreException;
import io.pagelab.monitor.Log.Topic;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Logs that a store has begun to refuse writes, and that it takes them again. Reclaim has no caller to throw to, as reads
 * have. Any thread may call any method, whatever it holds.
 */
public final class StoreHealth {
    /** As the log last had it. */
    private enum State {
        WORKING,
        /** One thread is sending the news, which no other may overtake. */
        CHANGING,
        FAILING
    }

    private final Object store;
    private final Log log;
    private final AtomicReference<State> state = new AtomicReference<>(State.WORKING);

    StoreHealth(Object store, Log log) {
        this.store = store;
        this.log = log;
    }

    /** Returns {@code failure}. */
    public StoreException failed(StoreException failure) {
        if (leave(State.WORKING)) {
            State next = State.WORKING;
            try {
                if (log.admit(Topic.STORE) != Allowance.REFUSED) {
                    log.send(
                            Topic.STORE,
                            Level.WARNING,
                            () -> failure.getMessage() + "; dirty pages stay in memory until it takes them",
                            null);
                    next = State.FAILING;
                }
            } finally {
                state.set(next);
            }
        }
        return failure;
    }

    /** While all is well, this is one read. It never throws, since the caller's write stands. */
    public void succeeded() {
        if (leave(State.FAILING)) {
            try {
                log.send(Topic.STORE, Level.INFO, () -> store + " takes writes again", null);
            } catch (OutOfMemoryError noHeap) {
                // Only the message is lost.
            } finally {
                state.set(State.WORKING);
            }
        }
    }

    private boolean leave(State from) {
        return state.get() == from && state.compareAndSet(from, State.CHANGING);
    }
}
