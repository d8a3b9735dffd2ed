package example;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps evicted pages on the Java heap. Any thread may call any method, but never two at once for one page. */
final class HeapStore implements Store {
    private final Map<Long, byte[]> pages = new ConcurrentHashMap<>();
    private final int pageSize;

    HeapStore(int pageSize) {
        this.pageSize = pageSize;
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        byte[] bytes = pages.get(page);
        if (bytes == null) {
            throw new IOException("page " + page + " was never written");
        }
        into.put(bytes);
    }

    @Override
    public void write(long page, ByteBuffer from) {
        from.get(pages.computeIfAbsent(page, _ -> new byte[pageSize]));
    }

    /** Swap does not outlive its pool, so there is nothing to make durable. */
    @Override
    public void sync() {}

    @Override
    public void close() {
        pages.clear();
    }

    @Override
    public String toString() {
        return "the heap store";
    }
}
