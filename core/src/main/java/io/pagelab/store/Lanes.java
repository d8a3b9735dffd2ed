package io.pagelab.store;

import io.pagelab.memory.Patience;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Lets calls use a resource side by side, and a close wait for them, without a word that they all write. A call holds one
 * lane, usually the same for a thread; a close takes every lane for good. Any thread may call any method.
 */
final class Lanes {
    static final int NONE = -1;
    static final int COUNT = 64;

    /** Two cache lines of ints. */
    private static final int STRIDE = 32;

    private static final int FREE = 0;
    private static final int HELD = 1;
    private static final int CLOSED = 2;

    private final AtomicIntegerArray states = new AtomicIntegerArray((COUNT + 1) * STRIDE);

    /** A lane, or {@link #NONE} if each was held or closed. It never waits. */
    int enter() {
        int first = (int) Thread.currentThread().threadId();
        for (int tried = 0; tried < COUNT; tried++) {
            int lane = (first + tried) & (COUNT - 1);
            if (states.getPlain(word(lane)) == FREE && states.compareAndSet(word(lane), FREE, HELD)) {
                return lane;
            }
        }
        return NONE;
    }

    void leave(int lane) {
        // Pairs with the CAS of the next holder, or of a close, which would otherwise overtake this call (LanesTest).
        states.setRelease(word(lane), FREE);
    }

    /** Returns once no lane is held or ever will be. Of several callers, exactly one is told true. */
    boolean close() {
        Patience patience = Patience.unlimited();
        boolean closedHere = false;
        for (int lane = 0; lane < COUNT; lane++) {
            int found;
            while ((found = states.compareAndExchange(word(lane), FREE, CLOSED)) == HELD) {
                patience.pause();
            }
            closedHere = found == FREE;
        }
        return closedHere;
    }

    /** The first line is left to the array's header, which every access reads. */
    private static int word(int lane) {
        return (lane + 1) * STRIDE;
    }
}
