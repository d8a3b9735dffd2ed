package io.pagelab.store;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Memory;
import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Pages in memory outside the frames. It grows to the highest page written, so it suits swap slots, which are dense. */
public final class MemoryStore implements Store {
    private static final int CHUNK_BYTES = 1 << 20;

    private final int pageSize;
    private final int pagesPerChunk;
    private final Chunks<ByteBuffer> chunks;

    /** The store lives as long as {@code memory}. {@code pages} is the most that it will be asked to hold. */
    public MemoryStore(Memory memory, int pageSize, int pages) {
        this.pageSize = pageSize;
        this.pagesPerChunk = Math.max(1, Math.min(pages, CHUNK_BYTES / pageSize));
        this.chunks =
                new Chunks<>(() -> memory.pages((long) pagesPerChunk * pageSize).asByteBuffer());
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        into.put(into.position(), chunk(page), offset(page), pageSize);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        chunk(page).put(offset(page), from, from.position(), pageSize);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the memory store";
    }

    private ByteBuffer chunk(long page) throws IOException {
        try {
            return chunks.getOrGrow(Math.toIntExact(page / pagesPerChunk));
        } catch (OutOfMemoryError exhausted) {
            throw new IOException("the system has no more memory to give", exhausted);
        }
    }

    private int offset(long page) {
        return (int) (page % pagesPerChunk) * pageSize;
    }
}
