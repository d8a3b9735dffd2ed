package io.pagelab.memory;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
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

    /** As {@link #words}, for the metadata that faults use most. */
    public final Longs longs(long count) {
        Longs longs = allocateLongs(count);
        wordBytes.addAndGet(count * Long.BYTES);
        return longs;
    }

    /** As {@link #longs}, for an array of which much may never be used. */
    public final Longs sparseLongs(long count) {
        Longs longs = reserveLongs(count);
        wordBytes.addAndGet(count * Long.BYTES);
        return longs;
    }

    /** Whether the unused part of {@link #sparseLongs} costs only addresses. */
    public boolean reservesForFree() {
        return false;
    }

    /** How much {@link #words} and {@link #longs} have handed out. */
    public final long wordBytes() {
        return wordBytes.get();
    }

    /** Memory for page contents, which can be viewed as a byte buffer. */
    public abstract MemorySegment pages(long bytes);

    /** As {@link #pages}, but mapped from a new file in {@code folder} that goes when this closes. */
    public MemorySegment mappedPages(Path folder, long bytes) {
        throw new UnsupportedOperationException("this memory cannot map a file");
    }

    /** As {@link #pages}, but costing only addresses until {@link ElasticPages} takes parts of it. */
    public MemorySegment elasticPages(Path folder, long bytes) {
        return pages(bytes);
    }

    protected abstract MemorySegment allocateWords(long bytes);

    protected Longs allocateLongs(long count) {
        return new SegmentLongs(allocateWords(count * Long.BYTES));
    }

    protected Longs reserveLongs(long count) {
        return allocateLongs(count);
    }

    /** Throws {@link WrongThreadException} if this memory is not for the calling thread. */
    public void checkThread() {}

    /** Runs a system call on the memory that the JDK would let a close overtake. One that comes first makes it throw. */
    public void withoutClosing(Runnable call) {
        call.run();
    }

    @Override
    public abstract void close();
}
