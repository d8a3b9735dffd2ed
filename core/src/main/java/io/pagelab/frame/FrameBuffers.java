package io.pagelab.frame;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Shows frames to stores as byte buffers without allocating one per transfer. A buffer spans at most 2 GiB, so there is
 * one for each gibibyte of a bank, and no folio straddles two. One thread owns an instance.
 */
public final class FrameBuffers {
    private static final int WINDOW_SHIFT = 30;

    private final Frames frames;
    private final @Nullable ByteBuffer[][] windows;
    private @Nullable ByteBuffer padded;

    public FrameBuffers(Frames frames) {
        this.frames = frames;
        this.windows = new @Nullable ByteBuffer[frames.bankCount()][];
        for (int bank = 0; bank < windows.length; bank++) {
            long size = frames.bank(bank).bytes().bytes().byteSize();
            windows[bank] = new ByteBuffer[(int) ((size - 1) >>> WINDOW_SHIFT) + 1];
        }
    }

    /** A buffer whose position and limit enclose {@code frame}, or the folio that it heads, valid until the next call. */
    public ByteBuffer of(int frame) {
        Bank bank = frames.bankOf(frame);
        FrameBytes bytes = bank.bytes();
        long offset = bytes.offset(frame);
        int index = (int) (offset >>> WINDOW_SHIFT);
        long start = (long) index << WINDOW_SHIFT;
        ByteBuffer window = windows[bank.index()][index];
        if (window == null) {
            long length = Math.min(1L << WINDOW_SHIFT, bytes.bytes().byteSize() - start);
            window = bytes.bytes().asSlice(start, length).asByteBuffer();
            windows[bank.index()][index] = window;
        }
        int position = (int) (offset - start);
        return window.limit(position + bytes.pageSize() * bank.freeList().length(frame))
                .position(position);
    }

    /** Whether the frame is smaller than a swap slot, which has the size of the home bank's frames. */
    public boolean needsPadding(int frame) {
        return frames.isFar(frame)
                && frames.bankOf(frame).pageShift() != frames.home().pageShift();
    }

    /** As {@link #of}, for writing to swap: a small frame is copied to the front of a whole slot. */
    public ByteBuffer asSlot(int frame) {
        ByteBuffer page = of(frame);
        return needsPadding(frame) ? spareSlot().put(0, page, page.position(), page.remaining()) : page;
    }

    /** A buffer the size of a swap slot that is no frame, valid until the next call. */
    public ByteBuffer spareSlot() {
        if (padded == null) {
            padded = ByteBuffer.allocate(frames.home().bytes().pageSize());
        }
        return padded.clear();
    }
}
