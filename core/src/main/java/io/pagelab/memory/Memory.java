package io.pagelab.memory;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;

/** Where a pool's zeroed memory comes from. It is all given back at once. Any thread may call any method. */
public abstract class Memory implements AutoCloseable {
    private final AtomicLong wordBytes = new AtomicLong();

    /** Memory for metadata, aligned for atomic access. */
    public final MemorySegment words(long bytes) {
        MemorySegment words = allocateWords(bytes);
        wordBytes.addAndGet(bytes);
        return words;
    }

    /** How much {@link #words} has handed out. */
    public final long wordBytes() {
        return wordBytes.get();
    }

    /** Memory for page contents, which can be viewed as a byte buffer. */
    public abstract MemorySegment pages(long bytes);

    protected abstract MemorySegment allocateWords(long bytes);

    @Override
    public abstract void close();
}
