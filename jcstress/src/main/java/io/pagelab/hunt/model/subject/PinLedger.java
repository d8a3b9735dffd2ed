package io.pagelab.hunt.model.subject;

import java.util.Arrays;

/** How many pins each thread has on one frame. */
class PinLedger {
    private final int[] pins = new int[Subject.THREADS];

    /** Records the result of a try, and returns it. */
    boolean pinned(int thread, boolean granted) {
        pins[thread] += granted ? 1 : 0;
        return granted;
    }

    /** Whether the thread has a pin to drop, which it then must. */
    final boolean unpinning(int thread) {
        boolean has = pins[thread] > 0;
        pins[thread] -= has ? 1 : 0;
        return has;
    }

    final int pins() {
        return Arrays.stream(pins).sum();
    }
}
