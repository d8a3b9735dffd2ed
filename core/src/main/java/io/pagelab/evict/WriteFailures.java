package io.pagelab.evict;

import io.pagelab.error.StoreException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The stores that have refused pages in one search. One thread owns an instance. */
final class WriteFailures {
    /**
     * After this many failures, a store is tried for ever fewer of its dirty pages: one in 2, in 4, in 8. So a dead store
     * costs few writes, and one that refuses only some pages, like a sparse file on a full disk, is still got past.
     */
    private static final int FAILURES_BEFORE_SKIPPING = 8;

    private final Map<Object, Tally> byStore = new HashMap<>();
    private @Nullable StoreException last;

    void clear() {
        if (last != null) {
            byStore.clear();
            last = null;
        }
    }

    @Nullable
    StoreException last() {
        return last;
    }

    /** Whether to pass over a dirty page of this store without trying to write it. */
    boolean shouldSkip(Object store) {
        Tally tally = last == null ? null : byStore.get(store);
        return tally != null && tally.skipsLeft-- > 0;
    }

    void recordFailure(Object store, StoreException cause) {
        last = cause;
        Tally tally = byStore.computeIfAbsent(store, _ -> new Tally());
        int excess = ++tally.count - FAILURES_BEFORE_SKIPPING;
        tally.skipsLeft = excess < 0 ? 0 : 1L << excess;
    }

    void recordSuccess(Object store) {
        if (last != null) {
            byStore.remove(store);
        }
    }

    private static final class Tally {
        int count;
        long skipsLeft;
    }
}
