package io.pagelab.store;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Joins pages by a copy, because a channel cannot scatter or gather at a position. The buffers are made at need, one for
 * each of the {@link Lanes}, and serve every file of the JVM. Any thread may call it.
 */
final class Staging {
    private static final Lanes LANES = new Lanes();
    private static final @Nullable ByteBuffer[] BUFFERS = new ByteBuffer[Lanes.COUNT];

    private Staging() {}

    /** As {@link FileBytes#tryJoined}. */
    static boolean transfer(FileBytes file, boolean write, PageRun run, int from, int to, long position) {
        int lane = LANES.enter();
        if (lane == Lanes.NONE) {
            return false;
        }
        try {
            int size = run.pageSize();
            ByteBuffer joined = bufferOf(lane).clear().limit((to - from) * size);
            if (!write) {
                file.readFully(joined, position);
            }
            for (int index = from; index < to; index++) {
                ByteBuffer page = run.page(index);
                if (write) {
                    joined.put((index - from) * size, page, page.position(), size);
                } else {
                    page.put(page.position(), joined, (index - from) * size, size);
                }
            }
            if (write) {
                file.writeFully(joined, position);
            }
            return true;
        } catch (IOException ofSomePage) {
            return false;
        } finally {
            LANES.leave(lane);
        }
    }

    private static ByteBuffer bufferOf(int lane) {
        ByteBuffer buffer = BUFFERS[lane];
        if (buffer == null) {
            buffer = Arena.global().allocate(PageRun.MOST_BYTES, 4096).asByteBuffer();
            BUFFERS[lane] = buffer;
        }
        return buffer;
    }
}
