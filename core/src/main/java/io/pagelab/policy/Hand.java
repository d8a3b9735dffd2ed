package io.pagelab.policy;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Words;
import io.pagelab.spi.ReclaimPass;

/** A clock's hand. Any thread may move it, and no two are given the same frame on one lap. */
final class Hand {
    private static final int VISITS = 0;

    /** The visits at the start of some recent lap. Any multiple of the frames is right, so threads may race on it. */
    private static final int LAP_START = 1;

    private final PolicyView view;
    private final Longs words;

    Hand(PolicyView view) {
        this.view = view;
        this.words = view.allocateLongs(Words.ISOLATED / Long.BYTES);
    }

    /** The visits allowed to a policy that may need {@code laps} laps to find a victim: the last pass gets them all. */
    static long allowance(ReclaimPass pass, int laps) {
        return pass.priority() == 0 ? (long) laps * pass.budget() : pass.budget();
    }

    /** The frame after {@code frame} in a circle of {@code frames}. */
    static int next(int frame, int frames) {
        return frame + 1 == frames ? 0 : frame + 1;
    }

    /** Returns the frame under the hand, and moves on. */
    int advance() {
        return claim(1, view.end());
    }

    /** Gives the caller the next {@code stretch} visits in a circle of {@code frames}, and returns the first frame. */
    int claim(int stretch, int frames) {
        long visits = words.getAndAdd(VISITS, stretch);
        long frame = visits - words.getOpaque(LAP_START);
        // Divides only once a lap, since a division costs as much as the rest of a visit.
        if (Long.compareUnsigned(frame, frames) >= 0) {
            frame = visits % frames;
            words.setOpaque(LAP_START, visits - frame);
        }
        return (int) frame;
    }
}
