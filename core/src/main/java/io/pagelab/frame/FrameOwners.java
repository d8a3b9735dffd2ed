package io.pagelab.frame;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;

/**
 * Which page each frame holds. It is kept apart from {@link FrameWords} so that those stay dense.
 *
 * <pre>
 * word 0  the id of the page table entry that maps the frame; of one of them, if there are several
 * word 1  the page's index in its region
 * word 2  the swap slot that holds a copy of the page, or -1 (63..32), over the region's id (31..0)
 * </pre>
 *
 * Only the holder of the frame's lock writes, and the lock orders its writes. Any thread may read, but without a lock
 * or a pin what it gets is a hint: each field is whole, and may belong to an earlier or later page.
 */
public final class FrameOwners {
    private static final long ENTRY_ID = 0;
    private static final long PAGE = 1;
    private static final long SLOT_AND_REGION = 2;
    private static final long STRIDE = 3;
    private static final int SLOT_SHIFT = 32;

    private final Longs owners;

    public FrameOwners(Memory memory, int frames) {
        owners = memory.longs(frames * STRIDE);
    }

    public void bind(int frame, int region, long page, long entryId, int slot) {
        owners.setOpaque(frame * STRIDE + ENTRY_ID, entryId);
        owners.setOpaque(frame * STRIDE + PAGE, page);
        set(frame, slot, region);
    }

    public long entryId(int frame) {
        return owners.getOpaque(frame * STRIDE + ENTRY_ID);
    }

    public long page(int frame) {
        return owners.getOpaque(frame * STRIDE + PAGE);
    }

    public int region(int frame) {
        return (int) owners.getOpaque(frame * STRIDE + SLOT_AND_REGION);
    }

    public int slot(int frame) {
        return (int) (owners.getOpaque(frame * STRIDE + SLOT_AND_REGION) >> SLOT_SHIFT);
    }

    public void setSlot(int frame, int slot) {
        set(frame, slot, region(frame));
    }

    private void set(int frame, int slot, int region) {
        owners.setOpaque(frame * STRIDE + SLOT_AND_REGION, ((long) slot << SLOT_SHIFT) | region);
    }
}
