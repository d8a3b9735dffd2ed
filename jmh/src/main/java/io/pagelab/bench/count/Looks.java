package io.pagelab.bench.count;

import java.util.BitSet;

/** Counts the frames that a policy examines. For one thread. */
public final class Looks {
    private final BitSet seenSinceEviction = new BitSet();
    private int last = -1;
    private long count;

    public long count() {
        return count;
    }

    /** Several questions in a row about one frame are one look. */
    void look(int frame) {
        if (frame != last) {
            count++;
        }
        last = frame;
        seenSinceEviction.set(frame);
    }

    /** A victim that was chosen with no question asked, as from a queue, was examined all the same. */
    void evict(int frame) {
        if (!seenSinceEviction.get(frame)) {
            count++;
        }
        last = -1;
        seenSinceEviction.clear(frame);
    }
}
