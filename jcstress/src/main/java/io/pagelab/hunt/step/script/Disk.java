package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.hunt.step.search.Scene;
import io.pagelab.spi.Store;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** A small file's worth of pages, which knows what a sync has made durable. A thread can be stopped inside a call. */
final class Disk implements Store {
    static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final int pageSize;
    private final byte[] written;
    private final Set<Long> inUse = new HashSet<>();
    private byte[] durable;
    private boolean failsNextRead;

    Disk(Scene scene, int pages) {
        pageSize = scene.pool().pageSize();
        written = new byte[pages * pageSize];
        durable = written.clone();
    }

    long size() {
        return written.length;
    }

    long durableWord(int page) {
        return MemorySegment.ofArray(durable).get(WORD, (long) page * pageSize);
    }

    /** It leaves the buffer as it was, and so with the bytes of the frame's last page. */
    void failNextRead() {
        failsNextRead = true;
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        if (failsNextRead) {
            failsNextRead = false;
            throw new IOException("the script fails this read");
        }
        alone(page, () -> {
            int from = (int) page * pageSize;
            byte[] image = Arrays.copyOfRange(written, from, from + into.remaining());
            into.put(image); // A stop here is a slow load, with an image that grows old.
        });
    }

    @Override
    public void write(long page, ByteBuffer from) {
        alone(page, () -> from.get(written, (int) page * pageSize, from.remaining()));
    }

    @Override
    public void sync() {
        durable = written.clone();
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the script's disk";
    }

    private void alone(long page, Runnable call) {
        require(inUse.add(page), "the store has two calls at once for page %d", page);
        call.run();
        inUse.remove(page);
    }
}
