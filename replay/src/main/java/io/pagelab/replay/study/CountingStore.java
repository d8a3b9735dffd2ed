package io.pagelab.replay.study;

import io.pagelab.replay.model.Simulation;
import io.pagelab.spi.Store;
import java.nio.ByteBuffer;

/** Stands for a file under a {@link SteppedPool}, whose one thread is the only caller, and counts the traffic. */
final class CountingStore implements Store {
    private final byte[] bytes;
    private long reads;
    private long writes;

    CountingStore(int pages) {
        bytes = new byte[pages * Simulation.PAGE_SIZE];
    }

    @Override
    public void read(long page, ByteBuffer into) {
        into.put(bytes, offsetOf(page), Simulation.PAGE_SIZE);
        reads++;
    }

    @Override
    public void write(long page, ByteBuffer from) {
        from.get(bytes, offsetOf(page), Simulation.PAGE_SIZE);
        writes++;
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    long reads() {
        return reads;
    }

    long writes() {
        return writes;
    }

    private static int offsetOf(long page) {
        return (int) page * Simulation.PAGE_SIZE;
    }
}
