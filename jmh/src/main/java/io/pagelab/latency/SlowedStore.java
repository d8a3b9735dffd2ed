package io.pagelab.latency;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.spi.Store;
import io.pagelab.store.MemoryStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Pages in memory, which take as long to move as a {@link StoreProfile} says. Any thread may call any method. */
final class SlowedStore implements Store {
    private final Memory memory = new NativeMemory();
    private final Store pages;
    private final Store filePages;
    private final StoreProfile profile;
    private final long transferNanos;
    private final Pacer pacer;
    private final AtomicLong channelFreeAt;
    private final LongAdder reads = new LongAdder();
    private final LongAdder writes = new LongAdder();
    private volatile boolean slow;

    /** It starts at the speed of memory. */
    SlowedStore(StoreProfile profile, int pageSize, Pacer pacer) {
        this.pages = new MemoryStore(memory, pageSize, Integer.MAX_VALUE);
        this.filePages = new MemoryStore(memory, pageSize, Integer.MAX_VALUE);
        this.profile = profile;
        this.transferNanos = profile.transferNanos(pageSize);
        this.pacer = pacer;
        this.channelFreeAt = new AtomicLong(pacer.clock().getAsLong());
    }

    /** Other pages, at first all zeros, behind the same channel and in the same counts. They go when this store closes. */
    Store file() {
        return new Store() {
            @Override
            public void read(long page, ByteBuffer into) throws IOException {
                readFrom(filePages, page, into);
            }

            @Override
            public void write(long page, ByteBuffer from) throws IOException {
                writeTo(filePages, page, from);
            }

            @Override
            public void sync() {}

            @Override
            public void close() {}
        };
    }

    void setSlow(boolean slow) {
        this.slow = slow;
    }

    /** While it was slow, as are the writes. */
    long reads() {
        return reads.sum();
    }

    long writes() {
        return writes.sum();
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        readFrom(pages, page, into);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        writeTo(pages, page, from);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {
        memory.close();
    }

    @Override
    public String toString() {
        return "the slowed store";
    }

    private void readFrom(Store source, long page, ByteBuffer into) throws IOException {
        long done = book(reads, profile.readNanos());
        source.read(page, into);
        pacer.await(done);
    }

    private void writeTo(Store target, long page, ByteBuffer from) throws IOException {
        long done = book(writes, profile.writeNanos());
        target.write(page, from);
        pacer.await(done);
    }

    /** Takes the next turn on the channel, and returns when the call should end. The copy is part of that time. */
    private long book(LongAdder count, long latency) {
        long now = pacer.clock().getAsLong();
        if (!slow) {
            return now;
        }
        count.increment();
        return latency + channelFreeAt.accumulateAndGet(now, this::afterTransfer);
    }

    private long afterTransfer(long freeAt, long now) {
        return (freeAt - now > 0 ? freeAt : now) + transferNanos;
    }
}
