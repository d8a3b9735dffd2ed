package io.pagelab.shootdown;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The states of 64 {@link Section sections}. A pool has a chain of rows, as long as its greatest number of handles has
 * needed. Lock-free; any thread may call any method.
 */
final class Row {
    static final int SECTIONS = Long.SIZE;
    static final int FULL = -1;

    /** Two cache lines, because each access writes its state twice and processors prefetch lines in pairs. */
    private static final int STRIDE = 16;

    final AtomicLongArray states = new AtomicLongArray((SECTIONS + 1) * STRIDE);

    private final AtomicLong taken = new AtomicLong();
    private final AtomicReference<@Nullable Row> next = new AtomicReference<>();

    Row() {
        for (int place = 0; place < SECTIONS; place++) {
            states.setPlain(indexOf(place), Section.LAZY);
        }
    }

    /** The first stride stays empty, to keep the states away from the array's length. */
    static int indexOf(int place) {
        return (place + 1) * STRIDE;
    }

    long state(int place) {
        return states.get(indexOf(place));
    }

    /** Returns a place that the caller now owns, or {@link #FULL}. */
    int take() {
        long before = taken.getAndUpdate(places -> places | Long.lowestOneBit(~places));
        return before == -1L ? FULL : Long.numberOfTrailingZeros(~before);
    }

    void giveBack(int place) {
        taken.getAndAdd(-(1L << place));
    }

    long taken() {
        return taken.get();
    }

    @Nullable
    Row next() {
        return next.get();
    }

    Row nextOrNew() {
        if (next() == null) {
            next.compareAndSet(null, new Row());
        }
        return Objects.requireNonNull(next());
    }
}
