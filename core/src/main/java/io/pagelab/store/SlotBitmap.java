package io.pagelab.store;

import static io.pagelab.memory.Words.LONG;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One bit per swap slot, allocated from a rotating cursor. Lock-free; any thread may call any method.
 *
 * <p>The cursor circles only the first {@code span} slots, which grow to a quarter more than are in use. Circling the
 * whole capacity would stretch the swap file to its limit however little it held.
 */
public final class SlotBitmap {
    public static final int NONE = -1;

    private static final int SLOTS_PER_CHUNK = 1 << 18;

    private final int capacity;
    private final Chunks<MemorySegment> chunks;
    private final AtomicInteger used = new AtomicInteger();
    private final AtomicInteger span = new AtomicInteger();

    /** Only a hint, so lost updates do no harm. */
    private final AtomicInteger cursor = new AtomicInteger();

    public SlotBitmap(Memory memory, int capacity) {
        this.capacity = capacity;
        long chunkBytes = Math.ceilDiv(Math.min(capacity, SLOTS_PER_CHUNK), Long.SIZE) * (long) Long.BYTES;
        this.chunks = new Chunks<>(() -> memory.words(chunkBytes));
    }

    /** Returns a slot that nobody else has, or {@link #NONE} if all are taken. */
    public int allocate() {
        return allocate(capacity);
    }

    /** As {@link #allocate()}, but it also fails while {@code most} are taken. */
    public int allocate(int most) {
        int inUse;
        do {
            inUse = used.get();
            if (inUse >= Math.min(most, capacity)) {
                return NONE;
            }
            widenFor(inUse + 1);
        } while (!used.compareAndSet(inUse, inUse + 1));
        // The count never exceeds the span, and a bit is cleared before the count drops: a clear bit exists.
        long from = cursor.getOpaque();
        while (true) {
            int end = span.get();
            int start = from < end ? (int) from : 0;
            long bits = bits(start);
            long slot = (long) start + Long.numberOfTrailingZeros(~bits >>> start);
            long wordEnd = (start | (Long.SIZE - 1)) + 1L;
            if (slot >= Math.min(end, wordEnd)) {
                from = wordEnd;
            } else if (compareAndSet(start, bits, bits | (1L << slot))) {
                cursor.setOpaque((int) slot + 1);
                return (int) slot;
            }
        }
    }

    /** For the owner of {@code slot}. */
    public void free(int slot) {
        long bits;
        // Pairs with the CAS in allocate: the last owner's read of the slot is done before the next one's write.
        do {
            bits = bits(slot);
        } while (!compareAndSet(slot, bits, bits & ~(1L << slot)));
        used.decrementAndGet();
    }

    /** Makes the next allocation take the lowest free slot. */
    public void rewind() {
        cursor.setOpaque(0);
    }

    public boolean isAllocated(int slot) {
        return slot < span.get() && (bits(slot) & (1L << slot)) != 0;
    }

    public int used() {
        return used.get();
    }

    public int capacity() {
        return capacity;
    }

    private void widenFor(int inUse) {
        int current = span.get();
        if (inUse > current - current / 8 && current < capacity) {
            int wider = (int) Math.min(capacity, (long) inUse + inUse / 4 + Long.SIZE);
            chunks.getOrGrow((wider - 1) / SLOTS_PER_CHUNK);
            span.accumulateAndGet(wider, Math::max);
        }
    }

    private long bits(int slot) {
        return (long) LONG.getVolatile(chunks.get(slot / SLOTS_PER_CHUNK), offset(slot));
    }

    private boolean compareAndSet(int slot, long expected, long bits) {
        return (boolean) LONG.compareAndSet(chunks.get(slot / SLOTS_PER_CHUNK), offset(slot), expected, bits);
    }

    private static long offset(int slot) {
        return (long) (slot % SLOTS_PER_CHUNK / Long.SIZE) * Long.BYTES;
    }
}
