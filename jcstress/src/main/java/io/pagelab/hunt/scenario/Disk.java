package io.pagelab.hunt.scenario;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A sparse store that keeps the first word of each page, and misbehaves on request. Like Linux, it holds writes in a
 * cache, and drops them when a sync fails. Any thread may call any method.
 */
final class Disk implements Store {
    /** What a read leaves in the frame until it is complete. No story writes it. */
    static final long RUBBISH = -1;

    private final Map<Long, Long> cached = new ConcurrentHashMap<>();
    private final Map<Long, Long> durable = new ConcurrentHashMap<>();
    private final AtomicLong refusalsLeft = new AtomicLong();
    private final AtomicReference<Runnable> inNextRead = new AtomicReference<>(() -> {});
    private final AtomicReference<Runnable> inNextSync = new AtomicReference<>(() -> {});
    private volatile boolean readsFail;
    private volatile boolean syncsFail;

    void preset(long page, long word) {
        durable.put(page, word);
    }

    long durable(long page) {
        return durable.getOrDefault(page, 0L);
    }

    void failReads() {
        readsFail = true;
    }

    void failSyncs() {
        syncsFail = true;
    }

    void failWrites(long count) {
        refusalsLeft.set(count);
    }

    /** It runs when the read has fetched the page, and has not yet delivered it. */
    void duringNextRead(Runnable action) {
        inNextRead.set(action);
    }

    void duringNextSync(Runnable action) {
        inNextSync.set(action);
    }

    void heal() {
        readsFail = false;
        syncsFail = false;
        refusalsLeft.set(0);
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        long word = cached.getOrDefault(page, durable(page));
        ByteBuffer frame = into.slice().order(ByteOrder.LITTLE_ENDIAN).putLong(0, RUBBISH);
        inNextRead.getAndSet(() -> {}).run();
        if (readsFail) {
            throw new IOException("a read failed");
        }
        frame.put(new byte[frame.remaining()]).putLong(0, word);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        if (refusalsLeft.getAndDecrement() > 0) {
            throw new IOException("a write failed");
        }
        cached.put(page, from.slice().order(ByteOrder.LITTLE_ENDIAN).getLong());
    }

    @Override
    public void sync() throws IOException {
        inNextSync.getAndSet(() -> {}).run();
        if (syncsFail) {
            cached.clear();
            throw new IOException("a sync failed");
        }
        durable.putAll(cached);
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the scenario's disk";
    }
}
