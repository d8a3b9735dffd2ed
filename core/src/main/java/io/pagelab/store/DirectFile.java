package io.pagelab.store;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * System calls straight between a file and the frames, without the monitors and interrupt hooks of a channel.
 *
 * <p>Only the call that moves every byte is handled here. A transfer at a position can be repeated, so after an error,
 * a signal or a short count the channel does it all again, and finishes it or says why it cannot.
 *
 * <p>The kernel is given a bare descriptor and a bare address, and neither may be reused under it. Each call therefore
 * holds one of the {@link Lanes}, which {@link #close} waits for; and a pool closes its stores before it frees its memory.
 */
final class DirectFile implements FileBytes {
    private final UninterruptibleFile channel;
    private final int descriptor;
    private final Lanes lanes = new Lanes();

    /** By lane, for its holder. Asking a buffer for its address may allocate, so each lane remembers the last answer. */
    private final @Nullable ByteBuffer[] lastBuffers = new ByteBuffer[Lanes.COUNT];

    private final long[] lastAddresses = new long[Lanes.COUNT];
    private final @Nullable MemorySegment[] vectors = new MemorySegment[Lanes.COUNT];

    private DirectFile(UninterruptibleFile channel, int descriptor) {
        this.channel = channel;
        this.descriptor = descriptor;
    }

    /** Takes over a descriptor from {@link Posix#open(Path)}, and a channel to the same file. */
    static FileBytes over(UninterruptibleFile channel, int descriptor) {
        return descriptor == Posix.NO_FILE ? channel : new DirectFile(channel, descriptor);
    }

    @Override
    public void readFully(ByteBuffer into, long position) throws IOException {
        if (!tryTransfer(false, into, position)) {
            channel.readFully(into, position);
        }
    }

    @Override
    public void writeFully(ByteBuffer from, long position) throws IOException {
        if (channel.hasLostItsLock() || !tryTransfer(true, from, position)) {
            channel.writeFully(from, position);
        }
    }

    @Override
    public boolean tryJoined(boolean write, PageRun run, int from, int to, long position) {
        int lane = write && channel.hasLostItsLock() ? Lanes.NONE : lanes.enter();
        if (lane == Lanes.NONE) {
            return false;
        }
        try {
            MemorySegment pairs = vectorOf(lane);
            for (int index = from; index < to; index++) {
                ByteBuffer page = run.page(index);
                if (!page.isDirect()) {
                    return false;
                }
                pairs.setAtIndex(JAVA_LONG, 2L * (index - from), addressOf(page, lane));
                pairs.setAtIndex(JAVA_LONG, 2L * (index - from) + 1, run.pageSize());
            }
            return Posix.transferAll(write, descriptor, pairs.address(), to - from, position)
                    == (long) (to - from) * run.pageSize();
        } finally {
            lanes.leave(lane);
            Reference.reachabilityFence(run);
            Reference.reachabilityFence(this);
        }
    }

    @Override
    public void sync() throws IOException {
        channel.sync();
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (lanes.close()) {
                Posix.close(descriptor);
            }
        }
    }

    private boolean tryTransfer(boolean write, ByteBuffer buffer, long position) {
        int lane = buffer.isDirect() ? lanes.enter() : Lanes.NONE;
        if (lane == Lanes.NONE) {
            return false;
        }
        try {
            int length = buffer.remaining();
            return Posix.transfer(write, descriptor, addressOf(buffer, lane), length, position) == length;
        } finally {
            lanes.leave(lane);
            Reference.reachabilityFence(buffer); // The collector frees the memory of some buffers.
        }
    }

    private MemorySegment vectorOf(int lane) {
        MemorySegment vector = vectors[lane];
        if (vector == null) {
            vector = Arena.ofAuto().allocate(JAVA_LONG, 2L * PageRun.MOST_PAGES);
            vectors[lane] = vector;
        }
        return vector;
    }

    @SuppressWarnings("ReferenceEquality") // Equal contents do not make one address.
    private long addressOf(ByteBuffer buffer, int lane) {
        if (lastBuffers[lane] != buffer) {
            lastAddresses[lane] = MemorySegment.ofBuffer(buffer).address() - buffer.position();
            lastBuffers[lane] = buffer;
        }
        return lastAddresses[lane] + buffer.position();
    }
}
