package io.pagelab.testing;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;

/** A disk with a volatile cache, which fails or blocks on request. A failed sync drops the cache, as Linux may. */
public final class FaultyStore implements Store {
    public final AtomicInteger reads = new AtomicInteger();
    public final AtomicInteger writes = new AtomicInteger();

    public volatile boolean failReads;
    public volatile LongPredicate failWrites = _ -> false;
    public volatile boolean failSync;
    public volatile boolean closed;
    public volatile Runnable duringRead = () -> {};
    public volatile Runnable duringWrite = () -> {};
    public volatile Runnable duringSync = () -> {};
    public volatile Runnable duringClose = () -> {};

    private final Map<Long, byte[]> cached = new ConcurrentHashMap<>();
    private final Map<Long, byte[]> durable = new ConcurrentHashMap<>();

    public void failAllWrites(boolean fail) {
        failWrites = _ -> fail;
    }

    /** The first word of the page as a crash would leave it. */
    public long durableLong(long page) {
        return ByteBuffer.wrap(durable.getOrDefault(page, new byte[8]))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        reads.incrementAndGet();
        duringRead.run();
        if (failReads) {
            into.putLong(-1); // A short read leaves rubbish behind.
            throw new IOException("Input/output error");
        }
        byte[] bytes = cached.get(page);
        into.put(bytes != null ? bytes : durable.getOrDefault(page, new byte[into.remaining()]));
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        writes.incrementAndGet();
        if (failWrites.test(page)) {
            throw new IOException("No space left on device");
        }
        byte[] bytes = new byte[from.remaining()];
        from.get(bytes);
        duringWrite.run();
        cached.put(page, bytes);
    }

    @Override
    public void sync() throws IOException {
        duringSync.run();
        if (failSync) {
            cached.clear();
            throw new IOException("Input/output error");
        }
        cached.forEach((page, bytes) -> {
            durable.put(page, bytes);
            cached.remove(page, bytes);
        });
    }

    @Override
    public void close() {
        duringClose.run();
        closed = true;
    }

    @Override
    public String toString() {
        return "the faulty store";
    }
}
