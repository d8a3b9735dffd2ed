package io.pagelab.space;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The regions that may map an anonymous frame: the one in which the frame was first shared, and its descendants by fork.
 * Each is a <em>chain node</em> in the tree here. Any thread may search the tree; the rest needs the root's lock.
 */
public final class AnonVma {
    private final @Nullable AnonVma parent;

    /** The root's, which every descendant shares. */
    final Lock family;

    /** Its place in every {@link Chain} that has it. */
    final int depth;

    private volatile IntervalTree regions = IntervalTree.EMPTY;
    private int children;

    /** Whether an open region shares its new frames under this one. */
    boolean owned;

    AnonVma(@Nullable AnonVma parent, int depth) {
        this.parent = parent;
        this.family = parent == null ? new ReentrantLock() : parent.family;
        this.depth = depth;
        if (parent != null) {
            parent.children++;
        }
    }

    public IntervalTree regions() {
        return regions;
    }

    /** Linux's rule. With more children, a search for the new owner's frames would visit its cousins for nothing. */
    boolean isReusable() {
        return !owned && children < 2;
    }

    void link(Mapping region) {
        regions = regions.with(region, 0);
    }

    void unlink(Mapping region) {
        regions = regions.without(region);
        if (regions.size() == 0 && parent != null) {
            parent.children--;
        }
    }
}
