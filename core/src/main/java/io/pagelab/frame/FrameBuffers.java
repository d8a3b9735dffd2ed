package io.pagelab.frame;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Shows frames to stores as byte buffers without allocating one per transfer. A buffer spans at most 2 GiB, so there is
 * one for each gibibyte of frames. One thread owns an instance.
 */
public final class FrameBuffers {
    private static final int WINDOW_SHIFT = 30;

    private final FrameBytes bytes;
    private final @Nullable ByteBuffer[] windows;

    public FrameBuffers(FrameBytes bytes) {
        this.bytes = bytes;
        this.windows = new ByteBuffer[(int) ((bytes.bytes().byteSize() - 1) >>> WINDOW_SHIFT) + 1];
    }

    /** A buffer whose position and limit enclose {@code frame}, valid until the next call. */
    public ByteBuffer of(int frame) {
        long offset = bytes.offset(frame);
        int index = (int) (offset >>> WINDOW_SHIFT);
        long start = (long) index << WINDOW_SHIFT;
        ByteBuffer window = windows[index];
        if (window == null) {
            long length = Math.min(1L << WINDOW_SHIFT, bytes.bytes().byteSize() - start);
            window = bytes.bytes().asSlice(start, length).asByteBuffer();
            windows[index] = window;
        }
        int position = (int) (offset - start);
        return window.limit(position + bytes.pageSize()).position(position);
    }
}
