package io.pagelab.evict;

import io.pagelab.store.RemoteStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;

/** A remote store in this process, which fails, dawdles or fills on request. A batch that fails is half written. */
final class FaultyRemoteStore implements RemoteStore {
    static final int BATCH = 8;

    final Map<Long, byte[]> pages = new ConcurrentHashMap<>();
    final AtomicInteger trips = new AtomicInteger();
    final AtomicInteger largestBatch = new AtomicInteger();

    /** Is told the size of each write. */
    volatile IntPredicate fails = _ -> false;

    @Override
    public int batchSize() {
        return BATCH;
    }

    @Override
    public void writeAll(int[] slots, ByteBuffer[] from, int count) throws IOException {
        trips.incrementAndGet();
        largestBatch.accumulateAndGet(count, Math::max);
        boolean failing = fails.test(count);
        for (int i = 0; i < (failing ? count / 2 : count); i++) {
            byte[] bytes = new byte[from[i].remaining()];
            from[i].get(bytes);
            pages.put((long) slots[i], bytes);
        }
        if (failing) {
            throw new IOException("Connection reset");
        }
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        writeAll(new int[] {(int) page}, new ByteBuffer[] {from}, 1);
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        byte[] bytes = pages.get(page);
        if (bytes == null) {
            throw new IOException("the page is lost");
        }
        into.put(bytes);
    }

    @Override
    public void discard(long page) {
        pages.remove(page);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the faulty remote store";
    }
}
