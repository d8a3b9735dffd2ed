package io.pagelab.policy.mglru;

import io.pagelab.memory.IntColumn;
import io.pagelab.spi.PolicyHost;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Each frame's {@link Label}, and how many frames are labelled for each list. A label is the truth; the lists catch up
 * with it when eviction gets there. Lock-free; any thread may call any method.
 */
final class Labels {
    private final IntColumn labels;
    private final AtomicIntegerArray sizes = new AtomicIntegerArray(Label.LISTS);

    Labels(PolicyHost host) {
        labels = new IntColumn(host::allocate, host.frames());
    }

    int get(int frame) {
        return labels.getVolatile(frame);
    }

    /** For the holder of the frame, as its page comes or goes. Returns the label that it had. */
    int replace(int frame, int label) {
        int before = labels.getAndSet(frame, label);
        count(before, label);
        return before;
    }

    /** Changes the label of a page, unless another thread has changed it or the page has gone (AgingStress). */
    boolean relabel(int frame, int expected, int label) {
        if (expected == Label.NONE || !labels.compareAndSet(frame, expected, label)) {
            return false;
        }
        count(expected, label);
        return true;
    }

    /** May be off, even below zero, by the changes that are under way. */
    int size(long seq, int type) {
        return sizes.get(Label.list(seq, type));
    }

    private void count(int before, int after) {
        if (before != Label.NONE && after != Label.NONE && Label.list(before) == Label.list(after)) {
            return;
        }
        if (before != Label.NONE) {
            sizes.decrementAndGet(Label.list(before));
        }
        if (after != Label.NONE) {
            sizes.incrementAndGet(Label.list(after));
        }
    }
}
