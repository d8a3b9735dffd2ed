package io.pagelab.stress.suite;

import java.util.concurrent.ThreadLocalRandom;

/** Shifts one actor against the other. Left in step, they would meet at the same few instructions every time. */
final class Jitter {
    private static final int LONGEST_SHIFT = 8;

    private Jitter() {}

    /** Spins for anything from no time to a few microseconds, favouring short spells. It orders no memory access. */
    static void pause() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        for (int spins = random.nextInt(2 << random.nextInt(LONGEST_SHIFT)); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }
}
