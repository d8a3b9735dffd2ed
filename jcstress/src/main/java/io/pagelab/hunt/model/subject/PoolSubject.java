package io.pagelab.hunt.model.subject;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A whole pool of two frames, through its public API. It is stepped, so it starts no thread of its own. */
abstract class PoolSubject extends Subject {
    static final int PAGE_SIZE = 64;

    /** An interleaving of a pool has ten times the steps of any other. */
    static final int INTERLEAVINGS = 5_000;

    /** Lincheck stops the clock for the operations, so only an audit that finds a frame still locked waits this out. */
    private static final Duration WAIT_LIMIT = Duration.ofSeconds(1);

    final PagePool pool = PagePool.builder()
            .frames(2)
            .pageSize(PAGE_SIZE)
            .reclaimer("demand")
            .store("memory")
            .swapLimit(32 * PAGE_SIZE)
            .latchLimit(WAIT_LIMIT)
            .stallLimit(WAIT_LIMIT)
            .steppedBy(() -> 0)
            .open();

    private final List<Handle> handles =
            Stream.generate(pool::newHandle).limit(THREADS).toList();

    /** What the pages hold. */
    abstract String contents();

    @Override
    final String settle() {
        pool.checkInvariants();
        String contents = contents();
        pool.close();
        return contents;
    }

    final Handle handle(int thread) {
        return handles.get(thread);
    }

    static long offset(int page) {
        return (long) page * PAGE_SIZE;
    }
}
