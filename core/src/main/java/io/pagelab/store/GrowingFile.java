package io.pagelab.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A file that writes lengthen, and that reads as zeros beyond them. It remembers the length, so that a read past the end
 * of a file which something else has truncated is still an error.
 */
final class GrowingFile implements FileBytes {
    private final FileBytes file;

    /** Rises after a write, and so before any read of that write's page: the pool never overlaps the two. */
    private final AtomicLong length;

    GrowingFile(FileBytes file, long length) {
        this.file = file;
        this.length = new AtomicLong(length);
    }

    @Override
    public void readFully(ByteBuffer into, long position) throws IOException {
        int end = into.position() + Math.clamp(length.get() - position, 0, into.remaining());
        FileBytes.zeroFrom(end, into);
        if (end > into.position()) {
            file.readFully(into.limit(end), position);
        }
    }

    @Override
    public void writeFully(ByteBuffer from, long position) throws IOException {
        long end = position + from.remaining();
        file.writeFully(from, position);
        reach(end);
    }

    @Override
    public boolean tryJoined(boolean write, PageRun run, int from, int to, long position) {
        long end = position + (long) (to - from) * run.pageSize();
        boolean moved = (write || end <= length.get()) && file.tryJoined(write, run, from, to, position);
        if (moved) {
            reach(end);
        }
        return moved;
    }

    @Override
    public void sync() throws IOException {
        file.sync();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void reach(long end) {
        if (end > length.get()) {
            length.accumulateAndGet(end, Math::max);
        }
    }
}
