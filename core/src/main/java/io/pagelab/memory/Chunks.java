package io.pagelab.memory;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A list of equal blocks of memory that only grows. Lock-free; any thread may call any method. */
public final class Chunks<T> {
    private final AtomicReference<Object[]> chunks = new AtomicReference<>(new Object[0]);
    private final Supplier<T> allocator;

    public Chunks(Supplier<T> allocator) {
        this.allocator = allocator;
    }

    public int count() {
        return chunks.get().length;
    }

    @SuppressWarnings("unchecked") // Only append stores elements.
    public T get(int index) {
        return (T) chunks.get()[index];
    }

    /** Grows the list until it has a chunk at {@code index}. Racing callers may leave a few to spare. */
    public T getOrGrow(int index) {
        while (count() <= index) {
            append();
        }
        return get(index);
    }

    /** Adds one chunk and returns its index. A loser of the race appends after the winner, so no memory is dropped. */
    public int append() {
        T chunk = allocator.get();
        while (true) {
            Object[] shorter = chunks.get();
            Object[] longer = Arrays.copyOf(shorter, shorter.length + 1);
            longer[shorter.length] = chunk;
            if (chunks.compareAndSet(shorter, longer)) {
                return shorter.length;
            }
        }
    }
}
