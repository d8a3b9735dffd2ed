package io.pagelab.testing;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;

/** Changes where the {@link Model}'s pages live, and what else happens to its pool. */
public interface Twist {
    /** Comes first. */
    default void prepare(PagePool pool) {}

    default Region mapAnonymous(PagePool pool, long size, int pageSize) {
        return pool.mapAnonymous(size, pageSize);
    }

    /** The region through which the threads reach the file. */
    default Region viewOf(Region file) {
        return file;
    }

    default Handle newHandle(PagePool pool, int thread) {
        return pool.newHandle();
    }

    /** The first thread calls this once in every so many of its operations, while the others go on with theirs. */
    default void interfere(PagePool pool) {}
}
