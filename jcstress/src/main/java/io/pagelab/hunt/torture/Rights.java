package io.pagelab.hunt.torture;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * What the pages of one mapping allow. Each has a stamp: a state, and above it a count of changes. An access that finds
 * the same stamp before and after itself ran wholly in that state. Any thread may call any method.
 */
final class Rights {
    enum State {
        WRITABLE,
        READ_ONLY,
        HOLE,
        /** A change is under way, or failed half-way. */
        UNSURE
    }

    private static final List<State> STATES = List.of(State.values());

    private final AtomicIntegerArray stamps;

    Rights(int pages) {
        this.stamps = new AtomicIntegerArray(pages);
    }

    int stamp(int page) {
        return stamps.get(page);
    }

    /** The state in which the page has been ever since {@code stamp}. */
    State since(int page, int stamp) {
        return stamps.get(page) == stamp ? STATES.get(stamp % STATES.size()) : State.UNSURE;
    }

    /** Claims a page that is in state {@code from}, for a change that ends with {@link #set}. */
    boolean tryBeginChange(int page, State from) {
        int stamp = stamps.get(page);
        return since(page, stamp) == from && stamps.compareAndSet(page, stamp, next(stamp, State.UNSURE));
    }

    void set(int page, State state) {
        stamps.set(page, next(stamps.get(page), state));
    }

    private static int next(int stamp, State state) {
        return (stamp / STATES.size() + 1) * STATES.size() + STATES.indexOf(state);
    }
}
