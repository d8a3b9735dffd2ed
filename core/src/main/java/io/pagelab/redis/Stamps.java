package io.pagelab.redis;

import static io.pagelab.memory.Words.LONG;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The stamp of each slot's last write, in one off-heap word.
 *
 * <pre>
 *   0       the slot has no key
 *   stamp   its key holds a page
 *  -stamp   its key was discarded, and is yet to be deleted
 * </pre>
 *
 * Only a slot's owner makes its word positive or negative. Any thread may take a discarded stamp, and must then delete
 * its key. That CAS races only with the owner's exchange in {@link #replace}, so exactly one of them gets the old stamp
 * and the new one is never taken (StampsTest).
 */
final class Stamps {
    static final long NONE = 0;

    private static final int SLOTS_PER_CHUNK = 1 << 12;

    private final Chunks<MemorySegment> chunks;
    private final AtomicLong issued = new AtomicLong();
    private final AtomicInteger discarded = new AtomicInteger();

    Stamps(Memory memory) {
        chunks = new Chunks<>(() -> memory.words((long) SLOTS_PER_CHUNK * Long.BYTES));
    }

    /** A stamp that this store has never used. */
    long issue() {
        return issued.incrementAndGet();
    }

    /** The stamp of the page in {@code slot}, or {@link #NONE}. */
    long current(int slot) {
        return slot < span() ? Math.max(NONE, get(slot)) : NONE;
    }

    /** For the slot's owner. Returns the stamp whose key the caller must now delete, or {@link #NONE}. */
    long replace(int slot, long stamp) {
        long old = (long) LONG.getAndSet(chunks.getOrGrow(slot / SLOTS_PER_CHUNK), offset(slot), stamp);
        if (old < 0) {
            discarded.decrementAndGet();
        }
        return Math.abs(old);
    }

    /** For the slot's owner. Returns whether it had a page. */
    boolean discard(int slot) {
        long stamp = current(slot);
        if (stamp == NONE) {
            return false;
        }
        discarded.incrementAndGet(); // First, so that the count is never short of the words.
        return compareAndSet(slot, stamp, -stamp);
    }

    /** Returns the discarded stamp of {@code slot}, or {@link #NONE}. */
    long takeDiscarded(int slot) {
        long word = get(slot);
        if (word >= 0 || !compareAndSet(slot, word, NONE)) {
            return NONE;
        }
        discarded.decrementAndGet();
        return -word;
    }

    boolean hasDiscarded() {
        return discarded.get() > 0;
    }

    /** No slot from this one on was ever written. */
    long span() {
        return (long) chunks.count() * SLOTS_PER_CHUNK;
    }

    private long get(int slot) {
        return (long) LONG.getVolatile(chunks.get(slot / SLOTS_PER_CHUNK), offset(slot));
    }

    private boolean compareAndSet(int slot, long expected, long word) {
        return (boolean) LONG.compareAndSet(chunks.get(slot / SLOTS_PER_CHUNK), offset(slot), expected, word);
    }

    private static long offset(int slot) {
        return (long) (slot % SLOTS_PER_CHUNK) * Long.BYTES;
    }
}
