package io.pagelab.frame;

import static io.pagelab.memory.Words.INT;
import static io.pagelab.memory.Words.LONG;

import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;

/**
 * The reverse map: which page each frame holds. It is kept apart from {@link FrameWords} so that those stay dense.
 *
 * <pre>
 * byte 0   the id of the page table entry that maps the frame; the sign bit is reserved to mean several mappers
 * byte 8   the page's index in its region
 * byte 16  the region's id
 * byte 20  the swap slot that holds a copy of the page, or -1
 * </pre>
 *
 * Only the holder of the frame's lock writes, and the lock orders its writes. Any thread may read, but without a lock
 * or a pin what it gets is a hint: each field is whole, and may belong to an earlier or later page.
 */
public final class FrameOwners {
    private static final long ENTRY_ID = 0;
    private static final long PAGE = 8;
    private static final long REGION = 16;
    private static final long SLOT = 20;
    private static final long STRIDE = 24;

    private final MemorySegment owners;

    public FrameOwners(Memory memory, int frames) {
        owners = memory.words(frames * STRIDE);
    }

    public void bind(int frame, int region, long page, long entryId, int slot) {
        LONG.setOpaque(owners, frame * STRIDE + ENTRY_ID, entryId);
        LONG.setOpaque(owners, frame * STRIDE + PAGE, page);
        INT.setOpaque(owners, frame * STRIDE + REGION, region);
        setSlot(frame, slot);
    }

    public long entryId(int frame) {
        return (long) LONG.getOpaque(owners, frame * STRIDE + ENTRY_ID);
    }

    public long page(int frame) {
        return (long) LONG.getOpaque(owners, frame * STRIDE + PAGE);
    }

    public int region(int frame) {
        return (int) INT.getOpaque(owners, frame * STRIDE + REGION);
    }

    public int slot(int frame) {
        return (int) INT.getOpaque(owners, frame * STRIDE + SLOT);
    }

    public void setSlot(int frame, int slot) {
        INT.setOpaque(owners, frame * STRIDE + SLOT, slot);
    }
}
