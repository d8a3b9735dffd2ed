package io.pagelab.hunt.contract;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for a file, and fails its writes on request. Any thread may call any method. */
final class HeapDisk implements Store {
    interface Hazard {
        void meet(long page) throws IOException;
    }

    private final Map<Long, byte[]> pages = new ConcurrentHashMap<>();
    private volatile Hazard hazard = _ -> {};

    void beforeEachWrite(Hazard next) {
        hazard = next;
    }

    void heal() {
        hazard = _ -> {};
    }

    @Override
    public void read(long page, ByteBuffer into) {
        into.put(pages.getOrDefault(page, new byte[into.remaining()]));
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        hazard.meet(page);
        byte[] bytes = new byte[from.remaining()];
        from.get(bytes);
        pages.put(page, bytes);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the contract's disk";
    }
}
