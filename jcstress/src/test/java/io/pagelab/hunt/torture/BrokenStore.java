package io.pagelab.hunt.torture;

import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** A user's swap store with one flaw. */
public abstract class BrokenStore implements StoreProvider, Store {
    private final Map<Long, byte[]> pages = new ConcurrentHashMap<>();

    /** Keeps what was first written to a slot. */
    public static final class Stubborn extends BrokenStore {
        @Override
        void put(Map<Long, byte[]> pages, long page, byte[] bytes) {
            pages.putIfAbsent(page, bytes);
        }
    }

    /** Hangs in every write of a virtual thread, until it is closed. */
    public static final class Stuck extends BrokenStore {
        private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

        @Override
        void put(Map<Long, byte[]> pages, long page, byte[] bytes) {
            if (Thread.currentThread().isVirtual()) {
                closed.join();
            }
            pages.put(page, bytes);
        }

        @Override
        public void close() {
            closed.complete(true);
        }
    }

    abstract void put(Map<Long, byte[]> pages, long page, byte[] bytes);

    @Override
    public String name() {
        return getClass().getSimpleName();
    }

    /** A provider is made anew for each pool, so it can be the store too. */
    @Override
    public Store open(int pageSize, Path folder) {
        return this;
    }

    @Override
    public void read(long page, ByteBuffer into) {
        into.put(pages.get(page));
    }

    @Override
    public void write(long page, ByteBuffer from) {
        byte[] bytes = new byte[from.remaining()];
        from.get(bytes);
        put(pages, page, bytes);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}
