package io.pagelab.compress;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.store.SlotBitmap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A table of words whose rows are handed out by number, and whose memory grows with their use. A freed row keeps its
 * contents and stays readable. Every access is volatile. Lock-free; any thread may call any method.
 */
final class Rows {
    static final int NONE = SlotBitmap.NONE;

    private static final int FEWEST_PER_CHUNK = 8;
    private static final int MOST_PER_CHUNK = 1 << 16;

    private final SlotBitmap numbers;
    private final int width;
    private final int chunkShift;
    private final Chunks<Longs> chunks;
    private final AtomicInteger end = new AtomicInteger();

    /** The table grows by about {@code step} rows at a time. */
    Rows(Memory memory, int capacity, int width, int step) {
        this.numbers = new SlotBitmap(memory, capacity);
        this.width = width;
        this.chunkShift = Integer.numberOfTrailingZeros(
                Integer.highestOneBit(Math.clamp(step, FEWEST_PER_CHUNK, MOST_PER_CHUNK)));
        this.chunks = new Chunks<>(() -> memory.longs((long) width << chunkShift));
    }

    /** Returns a row that nobody else has, or {@link #NONE} while {@code most} are taken. */
    int allocate(int most) {
        int row = numbers.allocate(most);
        if (row >= end.get()) {
            try {
                chunks.getOrGrow(row >>> chunkShift);
            } catch (OutOfMemoryError refused) {
                numbers.free(row);
                throw refused;
            }
            end.accumulateAndGet(row + 1, Math::max);
        }
        return row;
    }

    void free(int row) {
        numbers.free(row);
    }

    boolean isAllocated(int row) {
        return numbers.isAllocated(row);
    }

    int used() {
        return numbers.used();
    }

    int capacity() {
        return numbers.capacity();
    }

    /** Every row that was ever handed out is below this, and every row below it can be read. */
    int end() {
        return end.get();
    }

    long get(int row, int column) {
        return chunk(row).getVolatile(index(row, column));
    }

    void set(int row, int column, long value) {
        chunk(row).setVolatile(index(row, column), value);
    }

    boolean compareAndSet(int row, int column, long expected, long value) {
        return chunk(row).compareAndSet(index(row, column), expected, value);
    }

    long getAndAdd(int row, int column, long delta) {
        return chunk(row).getAndAdd(index(row, column), delta);
    }

    private Longs chunk(int row) {
        return chunks.get(row >>> chunkShift);
    }

    private long index(int row, int column) {
        return (long) (row & ((1 << chunkShift) - 1)) * width + column;
    }
}
