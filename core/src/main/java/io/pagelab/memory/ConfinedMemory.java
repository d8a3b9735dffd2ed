package io.pagelab.memory;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The memory of a pool that only the thread which opened it uses. The pool runs the same code as any other, but its
 * {@link Longs} are plain arrays: no atomic instructions, none of the JDK's checks on segments, and far less for the JIT
 * to compile. Pages stay in shared memory, since a store may hand them to threads of its own.
 */
public final class ConfinedMemory extends Memory {
    /** With a pool on every processor, the arrays leave the rest of the heap to others. */
    private static final int HEAP_SHARE = 4;

    private @Nullable Thread owner = Thread.currentThread();
    private final NativeMemory offHeap = new NativeMemory();
    private long heapWordsLeft;

    public ConfinedMemory() {
        this(Runtime.getRuntime().maxMemory()
                / HEAP_SHARE
                / Runtime.getRuntime().availableProcessors());
    }

    /** What does not fit {@code heapBytes} goes off the heap, and is slower. */
    ConfinedMemory(long heapBytes) {
        heapWordsLeft = Math.min(heapBytes / Long.BYTES, Integer.MAX_VALUE / 2);
    }

    /** For the threads of a {@link Simulator}, which are as good as one. */
    public static ConfinedMemory takenInTurns() {
        var memory = new ConfinedMemory();
        memory.owner = null;
        return memory;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A thread is its identity.
    public void checkThread() {
        if (Thread.currentThread() != owner && owner != null) {
            throw new WrongThreadException("this pool is confined to " + owner);
        }
    }

    @Override
    public MemorySegment pages(long bytes) {
        return offHeap.pages(bytes);
    }

    @Override
    public MemorySegment mappedPages(Path folder, long bytes) {
        return offHeap.mappedPages(folder, bytes);
    }

    @Override
    public MemorySegment elasticPages(Path folder, long bytes) {
        return offHeap.elasticPages(folder, bytes);
    }

    @Override
    protected MemorySegment allocateWords(long bytes) {
        return offHeap.allocateWords(bytes);
    }

    @Override
    protected Longs allocateLongs(long count) {
        if (count > heapWordsLeft) {
            return super.allocateLongs(count);
        }
        heapWordsLeft -= count;
        return new ConfinedLongs((int) count);
    }

    @Override
    public void close() {
        offHeap.close();
    }
}
